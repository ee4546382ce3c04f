package manifest

// ToolVersion is the version of cbtcdata. A release build may set it with the
// linker's -X flag.
var ToolVersion = "1.0.0"
