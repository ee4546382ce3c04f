package frames

import (
	"slices"
	"strings"

	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema"
)

// scope is the checks that a line has the data for. One with no map may lack any of the map's tables.
type scope struct {
	hasIDs, hasFrontToDoor bool
	leftOut                map[string]bool // by rule id
	notChecked             []text.Text
}

func scopeOf(l *railway) scope {
	line := l.line
	s := scope{hasIDs: l.sectionByID[0] == nil, hasFrontToDoor: line.Profile.Has("front_to_door_m"), leftOut: map[string]bool{}}
	anySection := func(is func(*section) bool) bool {
		for i := range l.sections {
			if is(&l.sections[i]) {
				return true
			}
		}
		return false
	}
	var lacking []string
	needs := func(has bool, rules ...*rule.Rule) {
		for _, r := range rules {
			if !has && !line.HasMap && !s.leftOut[r.ID] {
				s.leftOut[r.ID], lacking = true, append(lacking, r.ID)
			}
		}
	}
	paths := []*rule.Rule{
		rule.FrameAuthorityPath, rule.FrameAuthoritySwitches, rule.FrameAuthorityStart, rule.FrameAuthorityObstacle, rule.FrameAuthorityEnd,
		rule.FrameAuthorityRoute, rule.FrameRestriction, rule.FrameNextZC, rule.FramePurpose,
	}
	needs(s.hasIDs, rule.FrameSection, rule.FrameOffset, rule.FrameEnvelope, rule.FrameTrainLength, rule.FrameArea, rule.FrameSignalAhead,
		rule.FrameStopPoint, rule.FrameSpeed, rule.FrameCISection, rule.FrameCIDoors, rule.FrameCIDoorCode)
	needs(s.hasIDs && l.switchByID[0] == nil, paths...)
	needs(l.signalByID[0] == nil, rule.FrameSignalAhead)
	needs(len(line.Controllers) > 0, rule.FrameController, rule.FrameCheckWord, rule.FrameArea, rule.FrameControllingZC, rule.FrameNextZC, rule.FrameATSNext)
	needs(len(line.Platforms) > 0, rule.FrameAuthorityDoors, rule.FrameAuthorityButtons, rule.FrameATSPlatform, rule.FrameATSDoors, rule.FrameCIDoors)
	needs(len(line.StopPoints) > 0, rule.FrameStopPoint, rule.FrameCIDoorCode)
	needs(anySection(func(s *section) bool { return s.isTurnback || s.isTransfer }), rule.FramePurpose)
	needs(anySection(func(s *section) bool { return s.isCILink }), rule.FrameCISection)
	needs(len(l.destinations) > 0, rule.FrameATSDestination)
	if lacking != nil {
		slices.Sort(lacking)
		s.notChecked = append(s.notChecked, text.Format("%s, since the line lacks the ids or map tables that they need",
			"%s（线路数据缺少所需的编号或地图数据）", text.Names(lacking)))
	}
	if !line.HasMap && len(line.SpeedLimits) == 0 && !s.leftOut[rule.FrameSpeed.ID] {
		s.notChecked = append(s.notChecked, text.New("speeds against static limits, since the line has none",
			"列车速度与固定限速的关系（线路数据没有固定限速）"))
	}
	if !s.hasFrontToDoor && !s.leftOut[rule.FrameStopPoint.ID] {
		s.leftOut[rule.FrameStopPoint.ID] = true
		s.notChecked = append(s.notChecked, text.New("where trains stop, since the profile has no front_to_door_m",
			"列车的停车位置（工程约定未填写 front_to_door_m）"))
	}
	return s
}

func (s scope) rules() []*rule.Rule {
	return slices.DeleteFunc(rule.In(rule.Recordings), func(r *rule.Rule) bool { return s.leftOut[r.ID] })
}

// kindName is "ZC", "CI" or "ATS".
func kindName(kind schema.ControllerKind) string { return strings.ToUpper(string(kind)) }
