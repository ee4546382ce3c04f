// Package version holds the tool's version.
package version

// Tool is the version of cbtcdata. A release build may set it with the
// linker's -X flag.
var Tool = "1.0.0"
