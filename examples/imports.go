package examples

import _ "embed"

//go:embed imports/segment-workbook.toml
var segmentMapping string

// SegmentMapping returns the mapping by which import reads a segment workbook.
func SegmentMapping() []byte { return []byte(segmentMapping) }
