package cbtcdata_test

import (
	"bytes"
	"fmt"
	"log"

	"cbtcdata"
	"cbtcdata/examples"
)

// junction is the example line, with one value changed.
func junction(old, changed string) cbtcdata.Source {
	return cbtcdata.Bytes("line.json", bytes.Replace(examples.Junction(), []byte(old), []byte(changed), 1))
}

func ExampleBuild() {
	line := cbtcdata.Bytes("line.json", examples.Junction())
	result, err := cbtcdata.Build(line, cbtcdata.BuildOptions{NoDocuments: true})
	if err != nil {
		log.Fatal(err)
	}
	// result.Write("out") would put these into a folder.
	for _, file := range result.Files {
		fmt.Println(file.Name)
	}
	// Output:
	// telegrams.csv
	// leu.csv
	// emap.bin
	// emap.json
	// line.json
	// manifest.json
}

func ExampleCheck() {
	result, err := cbtcdata.Check(junction(`"offset_m": 152,`, `"offset_m": 1520,`), cbtcdata.CheckOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range result.Findings {
		if f.Counts(cbtcdata.Error) {
			fmt.Println(f.Rule.ID, f.Object.Name, f.Where)
		}
	}
	// Output:
	// place-off-section VB02 line.json /balises/7/offset_m
}

func ExampleVerify() {
	line := cbtcdata.Bytes("line.json", examples.Junction())
	built, err := cbtcdata.Build(line, cbtcdata.BuildOptions{NoDocuments: true})
	if err != nil {
		log.Fatal(err)
	}
	result, err := cbtcdata.Verify(line, []cbtcdata.Source{cbtcdata.Folder("out", built.Files)}, cbtcdata.VerifyOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Findings.HasErrors(), result.Verified.Right, result.Verified.Maps)
	// Output:
	// false 35 1
}

func ExampleDiff() {
	before, after := cbtcdata.Bytes("old.json", examples.Junction()), junction(`"offset_m": 152,`, `"offset_m": 153,`)
	result, err := cbtcdata.Diff(before, after, cbtcdata.DiffOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Changes.Same(), result.Changes.Reprogram())
	// Output:
	// false [VB02]
}
