package frames

import (
	"errors"
	"io"
	"slices"
	"time"

	"cbtcdata/codec/frame"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/recording"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// checker judges frames one by one.
type checker struct {
	*railway
	controllers    *controllers
	doors, buttons equipment
	scope          scope
	tally          *recording.Tally
	replay         *recorder // nil unless asked for

	clock  clock
	links  map[linkKey]*link
	trains map[trainKey]*train
	// foreign holds the ids that trains and authorities reached across the line's boundary.
	foreign map[uint32]bool
	// neighbours holds, for an unknown id, the sections that a train's front was next to as it came to that id or left it.
	neighbours map[uint32]map[*section]int
	atEnd      []func()

	// The messages that could not be wholly checked.
	unplaced, elsewhere int

	// The frame in hand.
	recorded *recording.Frame
	frame    *frame.Frame
	message  int
	link     *link
	train    *train
	now      time.Duration

	// Memory that is used again for each message.
	stranger    train
	reported    place
	walked      authorityPath
	searched    path
	lastSection *section
}

// Verify judges recordings against a line that has no errors.
func Verify(line *schema.Line, files []recording.File, options Options) (*Result, error) {
	reader, err := recording.NewReader(files, recording.Options{Version: line.Profile.FrameVersion, Progress: options.Progress})
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	c := newChecker(line, recording.NewTally(reader), options)
	decoder := frame.NewDecoder(line.Profile.FrameVersion)
	for {
		recorded, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return c.finish(reader), nil
		} else if err != nil {
			return nil, err
		}
		known := len(c.tally.All)
		c.judge(recorded, decoder.Decode(recorded.Data))
		if c.replay != nil {
			c.replay.after(c, c.tally.All[known:])
		}
	}
}

func newChecker(line *schema.Line, tally *recording.Tally, options Options) *checker {
	c := &checker{
		railway: newRailway(line), controllers: newControllers(line, options.Maps), tally: tally,
		links: map[linkKey]*link{}, trains: map[trainKey]*train{}, foreign: map[uint32]bool{}, neighbours: map[uint32]map[*section]int{},
	}
	c.scope = scopeOf(c.railway)
	c.doors = equipment{"screen_doors", text.New("screen door", "站台门"), rule.FrameAuthorityDoors, rule.FrameAuthorityDoorsWarning, c.platformByDoor}
	c.buttons = equipment{"buttons", text.New("emergency button",
		"紧急关闭按钮"), rule.FrameAuthorityButtons, rule.FrameAuthorityButtonsWarning, c.platformByButton}
	for w := range c.allWays {
		if w.external != 0 {
			c.foreign[w.external] = true
		}
	}
	if options.Replay {
		c.replay = newRecorder()
	}
	return c
}

func (c *checker) judge(recorded *recording.Frame, f *frame.Frame) {
	c.recorded, c.frame, c.train = recorded, f, nil
	c.now = c.clock.read(recorded)
	if len(f.Faults) > 0 {
		if c.tally.Faults(recorded, f); len(f.Messages) == 0 && !hasHeader(f) {
			return
		}
	}
	byTrain, ok := c.findLink()
	if !ok {
		return
	}
	c.findTrain(byTrain)
	c.tally.Sides(recorded, f, byTrain)
	for i, m := range f.Messages {
		if c.message = i; m.Type().FromTrain() == byTrain {
			c.judgeMessage(m)
		}
	}
	c.checkController(byTrain)
}

// hasHeader reports whether the header of a frame with no messages can be trusted.
func hasHeader(f *frame.Frame) bool {
	return f.Faults[0].Class == frame.Value && f.Faults[0].Key != "interface"
}

func (c *checker) judgeMessage(m frame.Message) {
	switch m := m.(type) {
	case *frame.Position:
		c.checkPosition(m)
	case *frame.Authority:
		c.checkAuthority(m)
	case *frame.SpecialControl, *frame.Dismissal:
		if c.obeyed() {
			c.train.grant.withdraw()
		}
	case *frame.Train:
		c.checkTrain(m)
	case *frame.ATOCommand:
		c.checkCommand(m)
	case *frame.ATOStatus:
		c.checkATOStatus(m)
	case *frame.Control:
		c.checkControl(m)
	case *frame.Status:
		c.checkStatus(m)
	}
}

// illegal reports whether a field of the message in hand has failed already, so that no check may rest on it.
func (c *checker) illegal(key string) bool {
	for i := range c.frame.Faults {
		if f := &c.frame.Faults[i]; f.Message == c.message && f.Key == key {
			return true
		}
	}
	return false
}

// count counts the frame in hand for a wrong datum. A finding that is new is to be worded.
func (c *checker) count(r *rule.Rule, what string, a, b uint32) (seen *recording.Seen, isNew bool) {
	if c.scope.leftOut[r.ID] {
		return nil, false
	}
	return c.tally.Note(c.recorded, recording.Datum{Rule: r, What: what, A: a, B: b})
}

// note is count, and returns only a finding that is new.
func (c *checker) note(r *rule.Rule, what string, a, b uint32) *recording.Seen {
	if seen, isNew := c.count(r, what, a, b); isNew {
		return seen
	}
	return nil
}

// spell is an unbroken series of a link's messages that fail one check in one way. They are one finding,
// although the places in them move on with the train.
type spell struct {
	seen *recording.Seen
	what string
}

// noteSpell is note for a message that may carry on a spell.
func (c *checker) noteSpell(s *spell, r *rule.Rule, what string, a, b uint32) *recording.Seen {
	if s.seen != nil && s.what == what {
		c.tally.Again(c.recorded, s.seen)
		return nil
	}
	seen, isNew := c.count(r, what, a, b)
	if *s = (spell{seen, what}); isNew {
		return seen
	}
	return nil
}

// dropIf leaves a finding out if, once all is read, another explains it.
func (c *checker) dropIf(seen *recording.Seen, explained func() bool) {
	c.atEnd = append(c.atEnd, func() { seen.Dropped = seen.Dropped || explained() })
}

// dropIfFound leaves a finding out if there comes to be one for this datum.
func (c *checker) dropIfFound(seen *recording.Seen, r *rule.Rule, what string, a, b uint32) {
	c.dropIf(seen, func() bool { return c.tally.Find(recording.Datum{Rule: r, What: what, A: a, B: b}) != nil })
}

// pointAt sets the cell that a finding is about.
func pointAt(seen *recording.Seen, row schema.Row, key string) {
	seen.Where, seen.Object = row.At(key), row.Object()
}

func pointAtPlace(seen *recording.Seen, row schema.Row) {
	seen.Where, seen.Object = row.AtPlace(), row.Object()
}

func relate(seen *recording.Seen, at finding.Place) {
	const most = 20
	if seen != nil && len(seen.Related) < most && !slices.Contains(seen.Related, at) {
		seen.Related = append(seen.Related, at)
	}
}

func (c *checker) finish(reader *recording.Reader) *Result {
	for _, settle := range c.atEnd {
		settle()
	}
	result := &Result{Findings: c.tally.Findings(), Rules: c.scope.rules(), Files: reader.Counts(), NotChecked: c.notChecked()}
	if c.scope.hasIDs {
		result.Coverage = c.coverage()
	}
	if c.replay != nil {
		result.Replay = c.replay.finish(c)
	}
	return result
}

func (c *checker) notChecked() []text.Text {
	what := slices.Concat(c.controllers.wordsNotChecked(), c.scope.notChecked)
	if c.unplaced > 0 {
		what = append(what, text.Format("%d messages against their train's place, of which their recording has no sound and recent report",
			"%d 个信息包与列车位置的关系（同一记录中没有该列车近期的有效位置报告）", c.unplaced))
	}
	if c.elsewhere > 0 {
		what = append(what, text.Format("what %d messages say of other lines", "%d 个信息包中属于其他线路的内容", c.elsewhere))
	}
	return what
}
