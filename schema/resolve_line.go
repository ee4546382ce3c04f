package schema

import (
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/schema/internal/form"
)

// single returns the one row of a key and value table, making an empty one where the file has none.
func (r *resolver) single(table *form.Table) *form.Row {
	sheet := r.document.Sheet(table)
	if len(sheet.Rows) == 0 {
		sheet.AddRow(0).Doubtful = sheet.Damaged
	}
	return sheet.Rows[0]
}

func (r *resolver) readLine() {
	r.RequireTable(form.Line, text.Text{})
	row, l := r.single(form.Line), r.line
	l.HasMap = r.HasMap
	r.RequireAll(row)

	version := row.Get("map_version").Number
	l.Row = Row{row}
	l.ID, l.Name, l.Edition = number[uint16](row, "id"), row.Get("name").Text, number[uint16](row, "edition")
	l.MapVersion = Version{X: uint8(version >> 24), Y: uint8(version >> 16), Z: uint16(version)}
	l.MaxSpeed, l.ControlLevel = number[Kmh](row, "max_speed_kmh"), word[ControlLevel](row, "control_level")
	l.StopWindow = number[Cm](row, "stop_window_m")
	l.ATPDoorWindow, l.ATODoorWindow = number[Cm](row, "atp_door_window_m"), number[Cm](row, "ato_door_window_m")
	l.ReverseLimit, l.ReverseSpeed = number[Cm](row, "reverse_distance_m"), number[Kmh](row, "reverse_speed_kmh")
	l.BaliseAccuracy = number[Cm](row, "balise_accuracy_m")
	l.ConnectedLines = numbers[uint16](row, "connected_lines")
}

func (r *resolver) readProfile() {
	row := r.single(form.Profile)
	is := func(key, value string) bool { return row.Get(key).Text == value }
	r.line.Profile = Profile{
		Row:                   Row{row},
		MCount:                number[uint8](row, "m_mcount"),
		QDir:                  word[QDir](row, "q_dir"),
		RedThroughOverlap:     is("red_distance", "overlap_end"),
		OverlapBitOfAuthority: is("announced_overlap_bit", "authority"),
		AnnouncedOverlap:      flag(row, "announced_overlap"),
		InfillOverlap:         flag(row, "infill_overlap"),
		SwitchesFromRoute:     is("switches_from", "route"),

		MapCRC:          word[CRCVariant](row, "map_crc"),
		MapRules2018:    is("map_rules", "2018"),
		LowestSpeed:     is("speed_overlap", "lowest"),
		NearestGradient: is("gradient_rounding", "nearest"),

		ServiceDeceleration:     number[Millionths](row, "service_deceleration_mps2"),
		WheelSpacingMin:         number[Cm](row, "wheel_spacing_min_m"),
		WheelSpacingMax:         number[Cm](row, "wheel_spacing_max_m"),
		TurnbackAccuracy:        number[Cm](row, "turnback_accuracy_m"),
		MaxStopWindow:           number[Cm](row, "max_stop_window_m"),
		MaxSignalToCounter:      number[Cm](row, "max_signal_to_counter_m"),
		MaxHeightMisclosure:     number[Cm](row, "max_height_misclosure_m"),
		SurveyTolerance:         number[Cm](row, "survey_tolerance_m"),
		FrontToDoor:             number[Cm](row, "front_to_door_m"),
		FrameVersion:            number[uint8](row, "frame_version"),
		MaxSectionsPerDetection: number[int](row, "max_sections_per_detection"),
		MaxScreenDoors:          number[int](row, "max_screen_doors"),
		MaxEmergencyButtons:     number[int](row, "max_emergency_buttons"),
		MaxBalisesPerLEU:        number[int](row, "max_balises_per_leu"),
		MaxTelegramsPerBalise:   number[int](row, "max_telegrams_per_balise"),
	}
}

func (r *resolver) readWaivers() {
	for _, row := range r.sortedRows(form.Waivers) {
		w := &Waiver{Row: Row{row}, Rule: row.Get("rule").Text, Subject: row.Get("object").Text, Reason: row.Get("reason").Text}
		switch waived := rule.Find(w.Rule); {
		case w.Rule == "":
		case waived == nil:
			r.Fail(row, "rule", rule.BadWaiver, text.Format("There is no rule %s.", "没有 %s 这条规则。", w.Rule).Then(text.DidYouMean(text.Nearest(w.Rule, rule.IDs()))))
		case !waived.CanWarn():
			r.Fail(row, "rule", rule.BadWaiver, text.Format("%s has the severity %s, and only warnings can be waived. Delete this row.",
				"%s 的级别是%s，只有警告可以豁免。请删除本行。", w.Rule, waived.Severity.Text()))
		}
		if r.keep(row) {
			r.line.Waivers = append(r.line.Waivers, w)
		}
	}
}
