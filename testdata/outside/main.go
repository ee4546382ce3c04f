// A program in a module of its own, which knows the root package alone.
package main

import (
	"fmt"
	"log"
	"os"

	"cbtcdata"
)

func main() {
	result, err := cbtcdata.Build(cbtcdata.Path(os.Args[1]), cbtcdata.BuildOptions{Date: "2026-01-01"})
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range result.Findings {
		show(f.Rule, f.Rule.Severity, f.Where, f.Message)
	}
	if _, err := result.Write(os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func show(rule *cbtcdata.Rule, severity cbtcdata.Severity, where cbtcdata.Place, message cbtcdata.Text) {
	fmt.Println(rule.ID, severity == cbtcdata.Notice, where.Pointer, message.In(cbtcdata.Chinese))
}
