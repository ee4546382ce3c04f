package frame

// Class is the sort of a fault.
type Class uint8

// The classes. A receiver drops a frame for any but UnknownType and Reserved.
const (
	Length      Class = iota + 1 // lengths do not add up, or the frame is over MaxBytes
	Version                      // so no layout can be trusted
	UnknownType                  // projects may add their own
	Value                        // a value that the standard does not list
	Reserved                     // reserved bytes that are not zero
	Defaults                     // values that must be default together are not
)

// Fault is one way in which a frame departs from the standard.
type Fault struct {
	Class   Class
	Message int    // its index in the frame; -1 for the header and the frame as a whole
	Type    Type   // of that message
	Key     string // the field; within a list, the list. For a whole frame: "size" past MaxBytes, "messages" when they do not fill it
	Got     uint32 // the value, or for Length the bytes that there are
	Want    uint32 // the version, or the size of a whole frame, that was expected
}
