package recording

import (
	"bytes"
	"time"
)

// Time is when a frame was recorded. The zero value is none.
type Time struct {
	Nanos int64 // since 1970, or without a date since midnight
	zone  int32 // seconds east of UTC
	kind  timeKind
}

type timeKind uint8

const (
	untimed timeKind = iota
	timeOfDay
	dated
)

// beijing is the zone of times that state none, so that output does not depend on the machine.
const beijing = 8 * 3600

const day = int64(24 * time.Hour)

func timeOf(t time.Time) Time {
	if t.IsZero() {
		return Time{}
	}
	return Time{Nanos: t.UnixNano(), zone: beijing, kind: dated}
}

// Given reports whether there is a time.
func (t Time) Given() bool { return t.kind != untimed }

// Clock returns the time in its zone, on 1 January 1970 if it has no date.
func (t Time) Clock() time.Time { return time.Unix(0, t.Nanos).In(time.FixedZone("", int(t.zone))) }

// String is ISO 8601, to the millisecond or finer, and empty for none.
func (t Time) String() string {
	if !t.Given() {
		return ""
	}
	layout := "15:04:05.000"
	if t.Nanos%1000 != 0 {
		layout += "000000"
	} else if t.Nanos%1_000_000 != 0 {
		layout += "000"
	}
	if t.kind == dated {
		layout = "2006-01-02T" + layout + "Z07:00"
	}
	return t.Clock().Format(layout)
}

// Since returns how long after another time this one is. If either has no date, both count as times of day.
func (t Time) Since(other Time) time.Duration {
	if t.kind == dated && other.kind == dated {
		return time.Duration(t.Nanos - other.Nanos)
	}
	ofDay := func(t Time) int64 { return (t.Nanos + int64(t.zone)*int64(time.Second)) % day }
	return time.Duration(ofDay(t) - ofDay(other))
}

// ParseTime reads a time as a text recording may have it. Its seconds may be left out.
func ParseTime(written string) (Time, bool) {
	for _, line := range []string{written, written + ":00"} {
		if t, from, to := findTime([]byte(line)); t.Given() && from == 0 && to == len(line) {
			return t, true
		}
	}
	return Time{}, false
}

// cursor reads the parts of a time. Once one is missing, it stays failed.
type cursor struct {
	line   []byte
	at     int
	failed bool
}

func isDigit(b byte) bool { return b-'0' < 10 }

// digits counts those that follow, from some bytes on.
func (c *cursor) digits(skip int) (n int) {
	for i := c.at + skip; i < len(c.line) && isDigit(c.line[i]) && n < 20; i++ {
		n++
	}
	return n
}

// number reads from least to most digits, whose value is below a limit.
func (c *cursor) number(least, most, limit int) (value int) {
	n := min(c.digits(0), most)
	for _, b := range c.line[c.at : c.at+n] {
		value = 10*value + int(b-'0')
	}
	c.at += n
	c.failed = c.failed || n < least || value >= limit
	return value
}

func (c *cursor) next(oneOf string) bool {
	for i := 0; i < len(oneOf) && c.at < len(c.line); i++ {
		if c.line[c.at] == oneOf[i] {
			return true
		}
	}
	return false
}

func (c *cursor) skip(oneOf string) bool {
	found := c.next(oneOf)
	if found {
		c.at++
	}
	return found
}

func (c *cursor) need(oneOf string) { c.failed = !c.skip(oneOf) || c.failed }

// fraction reads that of a second. After a comma or a colon, as some loggers write it, only three digits are one.
func (c *cursor) fraction() (nanos int64) {
	n := c.digits(1)
	endsThere := c.at+1+n >= len(c.line) || !isHex(c.line[c.at+1+n])
	if isFraction := c.next(".") && n > 0 || c.next(",:") && n == 3 && endsThere; !isFraction {
		return 0
	}
	scale := int64(time.Second)
	for _, b := range c.line[c.at+1 : c.at+1+n] {
		scale /= 10
		nanos += scale * int64(b-'0')
	}
	c.at += 1 + n
	return nanos
}

// findTime returns the time in a line, and the bytes that it takes up.
func findTime(line []byte) (t Time, from, to int) {
	for at := 0; ; at++ {
		colon := bytes.IndexByte(line[at:], ':')
		if colon < 0 {
			return seconds(line)
		}
		at += colon
		for from = at; from > 0 && at-from < 2 && isDigit(line[from-1]); {
			from--
		}
		c := cursor{line: line, at: from}
		nanos := c.clock()
		// Bytes of hex may be set apart by colons too.
		amongHex := from >= 3 && line[from-1] == ':' && isHex(line[from-2]) && isHex(line[from-3]) && (from == 3 || !isLetter(line[from-4]))
		if c.failed || amongHex || c.next(":") && c.at+1 < len(line) && isHex(line[c.at+1]) && c.digits(1) < 4 {
			continue
		}
		days, dateAt, hasDate := dateBefore(line[:from])
		if !hasDate {
			c.zone()
			return Time{Nanos: nanos, kind: timeOfDay}, from, c.at
		}
		zone := c.zone()
		return Time{Nanos: days*day + nanos - int64(zone)*int64(time.Second), zone: zone, kind: dated}, dateAt, c.at
	}
}

func isHex(b byte) bool { return isDigit(b) || (b|0x20)-'a' < 6 }

func isLetter(b byte) bool { return (b|0x20)-'a' < 26 }

func (c *cursor) clock() (nanos int64) {
	hour := c.number(1, 2, 24)
	c.need(":")
	minute := c.number(2, 2, 60)
	c.need(":")
	second := c.number(2, 2, 61)
	return int64((hour*60+minute)*60+second)*int64(time.Second) + c.fraction()
}

func (c *cursor) zone() int32 {
	if c.next("Z") && (c.at+1 == len(c.line) || !isLetter(c.line[c.at+1])) {
		c.at++
		return 0
	}
	z := *c
	z.skip(" ")
	west := z.next("-")
	z.need("+-")
	hours := z.number(2, 2, 15)
	z.skip(":")
	east := int32(hours*3600 + z.number(2, 2, 60)*60)
	if z.failed || z.digits(0) > 0 {
		return beijing
	}
	if *c = z; west {
		return -east
	}
	return east
}

// dateBefore reads a date, year first, that ends the text but for what sets it apart from a time.
func dateBefore(before []byte) (days int64, from int, ok bool) {
	end := len(before)
	for end > 0 && len(before)-end < 3 && !isDigit(before[end-1]) {
		end--
	}
	for from = max(0, end-len("2006-01-02")); from <= end-len("2006-1-2"); from++ {
		c := cursor{line: before[:end], at: from}
		year := c.number(4, 4, 2200)
		c.need("-/.")
		month := c.number(1, 2, 13)
		c.need("-/.")
		dayOfMonth := c.number(1, 2, 32)
		if !c.failed && c.at == end && year >= 1970 {
			return time.Date(year, time.Month(month), dayOfMonth, 0, 0, 0, 0, time.UTC).Unix() / (24 * 3600), from, true
		}
	}
	return 0, 0, false
}

// seconds reads a number at the start of a line: seconds or milliseconds since 1970, or with a fraction, seconds since the start.
func seconds(line []byte) (t Time, from, to int) {
	const epochDigits = 10
	c := cursor{line: line}
	c.skip(`["`)
	from = c.at
	n, isEpoch := c.digits(0), c.next("12")
	var whole int64
	for ; c.at < from+min(n, epochDigits+3); c.at++ {
		whole = 10*whole + int64(line[c.at]-'0')
	}
	hasFraction := c.next(".") && c.digits(1) > 0
	if hasFraction {
		t.Nanos = c.fraction()
	}
	switch {
	case c.at < len(line) && !c.next(" \t,;]\"|"):
		return Time{}, 0, 0
	case isEpoch && n == epochDigits:
		t = Time{Nanos: whole*int64(time.Second) + t.Nanos, zone: beijing, kind: dated}
	case isEpoch && n == epochDigits+3 && !hasFraction:
		t = Time{Nanos: whole * int64(time.Millisecond), zone: beijing, kind: dated}
	case hasFraction && n > 0 && n < epochDigits:
		t = Time{Nanos: whole*int64(time.Second) + t.Nanos, kind: timeOfDay}
	default:
		return Time{}, 0, 0
	}
	return t, from, c.at
}
