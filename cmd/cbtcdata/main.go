// Command cbtcdata compiles and verifies the engineering data of CBTC metro lines.
package main

import (
	"os"

	"cbtcdata/internal/cli"
)

func main() { os.Exit(cli.Run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }
