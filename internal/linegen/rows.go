package linegen

import "encoding/json"

// The rows of the JSON format. Cells that need no translation are held in the model as they are written.

type header struct {
	ID             uint16   `json:"id"`
	Name           string   `json:"name"`
	Edition        uint16   `json:"edition"`
	MapVersion     string   `json:"map_version,omitempty"`
	MaxSpeed       int      `json:"max_speed_kmh,omitempty"`
	ControlLevel   string   `json:"control_level,omitempty"`
	StopWindow     cm       `json:"stop_window_m,omitempty"`
	ATPDoorWindow  cm       `json:"atp_door_window_m,omitempty"`
	ATODoorWindow  cm       `json:"ato_door_window_m,omitempty"`
	ReverseLimit   cm       `json:"reverse_distance_m,omitempty"`
	ReverseSpeed   int      `json:"reverse_speed_kmh,omitempty"`
	BaliseAccuracy cm       `json:"balise_accuracy_m,omitempty"`
	ConnectedLines []uint16 `json:"connected_lines,omitempty"`
	Note           string   `json:"note,omitempty"`
}

type profile struct {
	MCount              json.RawMessage `json:"m_mcount,omitempty"`
	QDir                string          `json:"q_dir,omitempty"`
	RedDistance         string          `json:"red_distance,omitempty"`
	AnnouncedOverlapBit string          `json:"announced_overlap_bit,omitempty"`
	AnnouncedOverlap    *bool           `json:"announced_overlap,omitempty"`
	InfillOverlap       *bool           `json:"infill_overlap,omitempty"`
	SwitchesFrom        string          `json:"switches_from,omitempty"`
	Deceleration        json.Number     `json:"service_deceleration_mps2,omitempty"`
	MaxBalisesPerLEU    int             `json:"max_balises_per_leu,omitempty"`
}

type sectionRow struct {
	label
	ID        uint32 `json:"id"`
	Length    cm     `json:"length_m,omitempty"`
	Track     string `json:"track,omitempty"`
	Start     string `json:"start,omitempty"`
	End       string `json:"end,omitempty"`
	Down      string `json:"down,omitempty"`
	Up        string `json:"up,omitempty"`
	Detection string `json:"detection,omitempty"`
	sectionMap
}

type sectionMap struct {
	Running        string   `json:"running,omitempty"`
	ZC             string   `json:"zc,omitempty"`
	CI             string   `json:"ci,omitempty"`
	ATS            string   `json:"ats,omitempty"`
	HandoverZC     []string `json:"handover_zc,omitempty"`
	HandoverATS    []string `json:"handover_ats,omitempty"`
	Uses           []string `json:"uses,omitempty"`
	Destination    string   `json:"destination,omitempty"`
	UpExternalID   uint32   `json:"up_external_id,omitempty"`
	DownExternalID uint32   `json:"down_external_id,omitempty"`
}

type switchRow struct {
	label
	ID         uint32 `json:"id"`
	Toe        string `json:"toe"`
	Normal     string `json:"normal"`
	Reverse    string `json:"reverse"`
	TelegramID uint16 `json:"telegram_id,omitempty"`
}

type placeCells struct {
	Section  string `json:"section,omitempty"`
	Offset   *cm    `json:"offset_m,omitempty"`
	Track    string `json:"track,omitempty"`
	Chainage string `json:"chainage,omitempty"`
}

type signalRow struct {
	label
	ID uint32 `json:"id"`
	placeCells
	Direction   string   `json:"direction"`
	Kinds       []string `json:"kinds,omitempty"`
	InsideRoute *bool    `json:"inside_route,omitempty"`
}

type baliseRow struct {
	label
	ID uint16 `json:"id"`
	placeCells
	Kind             string   `json:"kind"`
	Signal           string   `json:"signal,omitempty"`
	AnnouncedSignals []string `json:"announced_signals,omitempty"`
	baliseCells
}

type baliseCells struct {
	Announces bool     `json:"announces,omitempty"`
	Extra     bool     `json:"extra,omitempty"`
	LEU       string   `json:"leu,omitempty"`
	Line      uint16   `json:"line,omitempty"`
	Edition   uint16   `json:"edition,omitempty"`
	QDir      string   `json:"q_dir,omitempty"`
	Uses      []string `json:"uses,omitempty"`
	Accuracy  cm       `json:"accuracy_m,omitempty"`
}

type bufferRow struct {
	label
	ID uint32 `json:"id"`
	placeCells
	Direction string `json:"direction"`
}

type routeRow struct {
	label
	From     string   `json:"from"`
	To       string   `json:"to"`
	Aspect   string   `json:"aspect"`
	Switches []string `json:"switches,omitempty"`
	Sections []string `json:"sections"`
	Overlaps []string `json:"overlaps,omitempty"`
	ITC      *bool    `json:"itc,omitempty"`
}

type overlapRow struct {
	label
	Signal   string   `json:"signal"`
	Sections []string `json:"sections"`
	Switches []string `json:"switches,omitempty"`
	Length   cm       `json:"length_m,omitempty"`
}

type packetRow struct {
	Kind   string `json:"kind"`
	ID     int    `json:"id"`
	Data   string `json:"data"`
	Bits   int    `json:"bits,omitempty"`
	Balise string `json:"balise,omitempty"`
}

type chainBreakRow struct {
	Track string `json:"track"`
	Back  string `json:"back"`
	Ahead string `json:"ahead"`
}

type platformRow struct {
	Section      string   `json:"section"`
	Station      string   `json:"station"`
	LeftID       uint32   `json:"left_id"`
	Doors        string   `json:"doors"`
	DwellUp      int      `json:"dwell_up_s"`
	DwellDown    int      `json:"dwell_down_s"`
	PSDLeftID    uint32   `json:"psd_left_id"`
	EmergencyIDs []uint32 `json:"emergency_ids"`
}

// pointRow is a stop point, an air shaft or a flood gate.
type pointRow struct {
	placeCells
	pointCells
}

type pointCells struct {
	ID        uint32 `json:"id,omitempty"`
	Direction string `json:"direction,omitempty"`
	Kind      string `json:"kind,omitempty"`
	Length    cm     `json:"length_m,omitempty"`
}

type turnbackRow struct {
	label
	ID       uint32   `json:"id"`
	Sections []string `json:"sections"`
	Uses     []string `json:"uses"`
}

// stretchRow is a speed limit, a gradient, a curve, a tunnel or a neutral zone.
type stretchRow struct {
	Section      string `json:"section,omitempty"`
	From         cm     `json:"from_m,omitempty"`
	To           cm     `json:"to_m,omitempty"`
	Track        string `json:"track,omitempty"`
	FromChainage string `json:"from_chainage,omitempty"`
	ToChainage   string `json:"to_chainage,omitempty"`
	stretchCells
}

type stretchCells struct {
	Speed          int         `json:"speed_kmh,omitempty"`
	Permille       json.Number `json:"permille,omitempty"`
	VerticalRadius cm          `json:"vertical_radius_m,omitempty"`
	Radius         cm          `json:"radius_m,omitempty"`
}

type controllerRow struct {
	Name          string `json:"name"`
	Kind          string `json:"kind"`
	ID            uint32 `json:"id"`
	External      bool   `json:"external,omitempty"`
	DSU           string `json:"dsu,omitempty"`
	A1            string `json:"address_a1,omitempty"`
	B1            string `json:"address_b1,omitempty"`
	MaskA         string `json:"mask_a,omitempty"`
	MaskB         string `json:"mask_b,omitempty"`
	GatewayA      string `json:"gateway_a,omitempty"`
	GatewayB      string `json:"gateway_b,omitempty"`
	CheckA1       string `json:"check_address_a1,omitempty"`
	CheckB1       string `json:"check_address_b1,omitempty"`
	CheckMaskA    string `json:"check_mask_a,omitempty"`
	CheckMaskB    string `json:"check_mask_b,omitempty"`
	CheckGatewayA string `json:"check_gateway_a,omitempty"`
	CheckGatewayB string `json:"check_gateway_b,omitempty"`
}

type stackRow struct {
	Kind            string `json:"kind"`
	TSyn            int    `json:"sai_tsyn_ms"`
	TDelta          int    `json:"sai_tdelta"`
	SeqNum          int    `json:"sai_seq_num"`
	ECAlarmState    int    `json:"sai_ec_alarm_state"`
	ECMaxNegative   int    `json:"sai_ec_max_negative"`
	MaxErrors       int    `json:"sai_max_errors"`
	MaxUpdateErrors int    `json:"sai_max_update_errors"`
	TEstab          int    `json:"masl_testab_ms"`
	TCon            int    `json:"ale_tcon_ms"`
	TSN             int    `json:"ale_tsn"`
}
