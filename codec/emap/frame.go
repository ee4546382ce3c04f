package emap

import "cbtcdata/internal/text"

// span returns the bytes that a table's CRC covers, and the end of that CRC.
func (n *counts) span(table Table) (start, crcAt, end int) {
	if table == WholeFile {
		return 0, n.start(WholeFile), n.fileSize()
	}
	start = n.start(table)
	end = start + table.size(n[table])
	return start, end - table.crcSize(), end
}

func (n *counts) has(table Table) bool { return table == WholeFile || n[table] > 0 }

// sums returns a table's CRC as stored and as computed.
func (n *counts) sums(data []byte, table Table, v CRCVariant) (stored, computed uint32) {
	start, crcAt, end := n.span(table)
	return bigEndian(data[crcAt:end]), v.sumOf(table, data[start:crcAt])
}

// matches reports whether a table is all there and its CRC is right.
func (n *counts) matches(data []byte, table Table, v CRCVariant) bool {
	if _, _, end := n.span(table); !n.has(table) || end > len(data) {
		return false
	}
	stored, computed := n.sums(data, table, v)
	return stored == computed
}

// findVariant returns the variant of the first CRC-32 in the file that is right by any.
func findVariant(data []byte, n *counts) CRCVariant {
	for table := range WholeFile + 1 {
		for _, v := range variants {
			if table != StackTable && n.matches(data, table, v) {
				return v
			}
		}
	}
	return ""
}

// repairCount looks for one wrong count behind a wrong length, and returns the counts to read by.
func (f *File) repairCount(data []byte, claimed counts) counts {
	excess := len(data) - claimed.fileSize()
	offset := countsAt
	for table := SectionTable; table < WholeFile && excess != 0; table++ {
		n := claimed
		n[table] = max(0, (table.size(claimed[table])+excess)/table.RecordSize())
		if _, most := table.Limits(); n[table] <= most && n.fileSize() == len(data) && n.explains(data) {
			problem := text.Format("the count is %d, but the file has %d such records", "数量为 %d，而文件中实有 %d 条记录", claimed[table], n[table])
			f.Faults = append(f.Faults, fieldFault(Count, LineTable, 0, "count."+table.String(), offset, problem))
			return n
		}
		offset += tables[table].countSize
	}
	return claimed
}

// explains reports whether the CRCs bear these counts out: those of all later
// tables, and either the file's or, once the counts are put in, the line record's.
func (n *counts) explains(data []byte) bool {
	v := findVariant(data, n)
	for table := SectionTable; table < WholeFile; table++ {
		if n.has(table) && !n.matches(data, table, v) {
			return false
		}
	}
	mended := append([]byte(nil), data[:LineTable.size(1)]...)
	n.code(&coder{data: mended, at: countsAt})
	return n.matches(mended, LineTable, v) || n.matches(data, WholeFile, v)
}

// checkFrame checks the length and the CRCs, and returns how many records can be read.
// With a repaired count, the line's CRC and the file's have nothing to add.
func (f *File) checkFrame(data []byte, n *counts, repaired bool) (readable counts) {
	rightLength := len(data) == n.fileSize()
	if !rightLength {
		f.Faults = append(f.Faults, lengthFault(len(data), n))
	}
	sound := !repaired
	for table := range WholeFile {
		start, _, end := n.span(table)
		if end > len(data) {
			readable[table] = min(n[table], (len(data)-start)/table.RecordSize())
			return readable
		}
		if n.has(table) && (table != LineTable || !repaired) && !f.checkCRC(data, n, table) {
			sound = false
			if !rightLength { // bytes were lost or added here, so what follows is out of step
				readable[LineTable] = 1
				return readable
			}
		}
		readable[table] = n[table]
	}
	if sound && len(data) >= n.fileSize() {
		f.checkCRC(data, n, WholeFile)
	}
	return readable
}

func lengthFault(size int, n *counts) Fault {
	fault := Fault{Class: Length, Table: WholeFile, Record: -1, Offset: min(size, n.fileSize())}
	if size > n.fileSize() {
		fault.Message = text.Format(
			"The file has %d bytes, but its counts call for only %d.", "文件有 %d 字节，而按其中的数量计算只应有 %d 字节。", size, n.fileSize())
		return fault
	}
	where := text.New("the closing CRC", "文件末尾的 CRC")
	for table := range WholeFile {
		if _, _, end := n.span(table); end > size {
			fault.Table, where = table, text.Format("the %s table", "%s表", table.Text())
			break
		}
	}
	fault.Message = text.Format("The file is cut short: it ends at byte %d, in %s, but its counts call for %d bytes.",
		"文件被截断：在第 %d 字节处结束，止于%s，而按其中的数量计算应有 %d 字节。", size, where, n.fileSize())
	return fault
}

// checkCRC reports a CRC that does not match, at the damaged byte if one can be singled out.
func (f *File) checkCRC(data []byte, n *counts, table Table) bool {
	stored, computed := n.sums(data, table, f.Variant)
	if stored == computed {
		return true
	}
	start, crcAt, end := n.span(table)
	what := text.Format("the %s table", "%s表", table.Text())
	if table == WholeFile {
		what = text.New("the whole file", "整个文件")
	}
	fault := Fault{Class: CRC, Table: table, Record: -1, Offset: crcAt}
	digits := 2 * table.crcSize()
	if f.Variant == "" && table != StackTable {
		fault.Message = text.Format("The CRC of %s (bytes %d to %d) is 0x%08X, which no variant of CRC-32 gives.",
			"%s（第 %d～%d 字节）的 CRC 为 0x%08X，与任何一种 CRC-32 算法的结果均不符。", what, start, crcAt-1, stored)
	} else {
		fault.Message = text.Format("The CRC of %s (bytes %d to %d) is 0x%0*X, but those bytes give 0x%0*X.",
			"%s（第 %d～%d 字节）的 CRC 为 0x%0*X，而按这些字节算得 0x%0*X。", what, start, crcAt-1, digits, stored, digits, computed)
	}
	if at, ok := f.damagedByte(data, n, table, stored^computed); ok && at < end {
		fault.Offset = at
	}
	f.Faults = append(f.Faults, fault)
	return false
}

func (f *File) damagedByte(data []byte, n *counts, table Table, difference uint32) (int, bool) {
	if f.Variant == "" || len(data) != n.fileSize() {
		return 0, false
	}
	start, crcAt, _ := n.span(table)
	switch table {
	case WholeFile: // every table has passed, so only this CRC can be damaged
		start = crcAt
	case StackTable: // 16 bits cannot single out a byte, but the file's CRC comes next
		stored, computed := n.sums(data, WholeFile, f.Variant)
		difference, crcAt = stored^computed, n.start(WholeFile)
	}
	index, ok := f.Variant.locate(difference, crcAt-start)
	return start + index, ok
}
