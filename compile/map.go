package compile

import "cbtcdata/schema"

// Map is a line's onboard map.
type Map struct {
	Bytes, JSON []byte
	CRC         uint32
	CheckWords  []CheckWord
}

// CheckWord is the value by which a controller and a train know that they hold the same map.
type CheckWord struct {
	Controller *schema.Controller
	Value      uint32
	Given      bool
}
