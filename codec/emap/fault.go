package emap

import (
	"fmt"

	"cbtcdata/internal/text"
)

// Class is the kind of a fault.
type Class uint8

// The classes of fault.
const (
	Length Class = iota + 1 // the file is shorter or longer than its counts say
	Count                   // a count is impossible, or is not the number of records there
	CRC                     // a table's CRC, or the file's, does not match
	Range                   // a field has an illegal value or a reserved bit
	Filler                  // an unused slot or padding is not as it should be
)

// String returns length, count, crc, range or filler.
func (c Class) String() string {
	if c < Length || c > Filler {
		return fmt.Sprintf("Class(%d)", uint8(c))
	}
	return [...]string{Length: "length", Count: "count", CRC: "crc", Range: "range", Filler: "filler"}[c]
}

// Fault is one place where a file is not a well-formed map.
type Fault struct {
	Class   Class
	Table   Table
	Record  int       // index in the table; -1 when the fault is in no one record
	Field   string    // as for [Map.FieldOffset]; may be empty
	Offset  int       // byte of the file, from 0
	Message text.Text // whole sentences, which name the table, record and field
}

func fieldFault(class Class, table Table, record int, field string, offset int, problem text.Text) Fault {
	message := text.Format("In %s: %s.", "%s：%s。", describe(table, record, field), problem)
	return Fault{Class: class, Table: table, Record: record, Field: field, Offset: offset, Message: message}
}

// describe names a field for people, who count records from 1.
func describe(table Table, record int, field string) text.Text {
	if table == LineTable {
		return text.Format("the line record, field %s", "线路记录的 %s 字段", field)
	}
	return text.Format("%s record %d, field %s", "%s表第 %d 条记录的 %s 字段", table.Text(), record+1, field)
}
