package compile

import (
	"slices"

	"cbtcdata/codec/airgap"
	"cbtcdata/codec/telegram"
	"cbtcdata/compile/internal/onboard"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/track"
	"cbtcdata/schema"
)

// Check returns the findings on a line, besides those of reading it. The line may have been read with errors.
func Check(line *schema.Line) finding.List { return check(line).findings }

// Compile checks a line and makes its data. There is no data when the line has errors, from reading or from checking.
// The data is UNVERIFIED: cbtcdata.Build also holds it against the verifier, and is what to use for data that goes into service.
func Compile(line *schema.Line) (*Data, finding.List, error) {
	c := check(line)
	if c.findings.HasErrors() || !line.Whole() {
		return nil, c.findings, nil
	}
	data := &Data{Telegrams: c.telegrams}
	err := encode(data.Telegrams)
	if err == nil && line.HasMap {
		data.Map, err = buildMap(line, c.graph)
	}
	if err != nil {
		return nil, c.findings, err
	}
	return data, c.findings, nil
}

func encode(telegrams []Telegram) error {
	users := make([]airgap.User, len(telegrams))
	for i := range telegrams {
		var err error
		if users[i], err = telegram.Encode(telegrams[i].Fields); err != nil {
			return err
		}
	}
	shaped, err := airgap.ShapeAll(users)
	if err != nil {
		return err
	}
	for i := range telegrams {
		telegrams[i].User, telegrams[i].Shaped = users[i], shaped[i]
	}
	return nil
}

// checker holds a line and what has been traced so far. An object with errors has no entry in the traced maps.
type checker struct {
	line     *schema.Line
	graph    *track.Graph
	findings finding.List

	signalsOn     map[*schema.Section][]*schema.Signal
	bufferStopsOn map[*schema.Section][]*schema.BufferStop
	trainRoutes   []*schema.Route                    // the usable ones; no other kind is laid on the track
	routesFrom    map[*schema.Signal][]*schema.Route // of trainRoutes
	overlapsOf    map[*schema.Signal][]*schema.Overlap

	signalInDoubt map[*schema.Signal]bool // its direction or its place has an error
	routePaths    map[*schema.Route]*routePath
	overlapPaths  map[*schema.Overlap][]*overlapPath // one for each place where it can start
	soundRoutes   map[*schema.Route]bool             // traced, and so are its overlaps
	approaches    map[*schema.Balise]*approach       // an infill balise has its primary's
	telegrams     []Telegram
}

// checks run in this order, each on what the earlier ones have traced.
var checks = []func(*checker){
	(*checker).checkDetections,
	(*checker).fitRoutes,
	(*checker).checkDirections,
	(*checker).checkReversedSections,
	(*checker).checkSignalsPastCounters,
	(*checker).traceOverlaps,
	(*checker).traceRoutes,
	(*checker).checkRouteOverlaps,
	(*checker).checkAspects,
	(*checker).checkSamePaths,
	(*checker).checkFlanks,
	(*checker).checkRouteEquipment,
	(*checker).checkCoverage,
	(*checker).checkBalises,
	(*checker).checkPlaces,
	(*checker).checkSignalsFarFromCounters,
	(*checker).checkProfile,
	(*checker).planTelegrams,
	(*checker).designLEUTables,
	(*checker).checkLEUCapacity,
	func(c *checker) { c.findings = append(c.findings, onboard.Check(c.line, c.graph)...) },
}

func check(line *schema.Line) *checker {
	trainRoutes := slices.DeleteFunc(slices.Clone(line.Routes), func(r *schema.Route) bool {
		return r.Unusable() || r.Kind != schema.TrainRoute || foreignAspect(r) != ""
	})
	c := &checker{
		line:          line,
		signalsOn:     groupUsable(line.Signals, func(s *schema.Signal) *schema.Section { return s.Section }),
		bufferStopsOn: groupUsable(line.BufferStops, func(b *schema.BufferStop) *schema.Section { return b.Section }),
		trainRoutes:   trainRoutes,
		routesFrom:    groupUsable(trainRoutes, func(r *schema.Route) *schema.Signal { return r.From }),
		overlapsOf:    groupUsable(line.Overlaps, func(o *schema.Overlap) *schema.Signal { return o.Signal }),
		signalInDoubt: map[*schema.Signal]bool{},
		routePaths:    map[*schema.Route]*routePath{},
		overlapPaths:  map[*schema.Overlap][]*overlapPath{},
		soundRoutes:   map[*schema.Route]bool{},
		approaches:    map[*schema.Balise]*approach{},
	}
	c.graph, c.findings = track.Build(line)
	for _, run := range checks {
		run(c)
	}
	return c
}

// groupUsable indexes the rows that can be used, keeping their order.
func groupUsable[K comparable, R interface{ Unusable() bool }](rows []R, key func(R) K) map[K][]R {
	groups := map[K][]R{}
	for _, row := range rows {
		if !row.Unusable() {
			groups[key(row)] = append(groups[key(row)], row)
		}
	}
	return groups
}
