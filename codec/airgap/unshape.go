package airgap

// Unshape recovers the user bits of a telegram, and returns a fault for each
// condition that it fails. Any sb and esb that meet the conditions are
// accepted, not only those that [Shape] would choose.
//
// With no faults the telegram is fit to be programmed. With faults, the user
// bits can be trusted only if [Readable] says so; otherwise they are a best
// effort, and may be wrong anywhere. A telegram whose b109 is 1 fails both
// [ControlBits] and [Inverted], and is otherwise read and judged inverted back.
func Unshape(shaped Shaped) (User, []Fault) {
	var r ring
	r.load(&shaped)
	control := r.from(controlAt) & 0b111
	inverted := control&inversionBit != 0
	if inverted {
		r.invert()
	}
	a := theAlphabet()
	met := [...]bool{
		CheckBits:     theDivider().mismatch(&r) == poly{},
		ControlBits:   control == controlBits,
		Inverted:      !inverted,
		Alphabet:      a.meetsAlphabet(&r),
		OffSynch:      a.meetsOffSynch(&r),
		Aperiodicity:  meetsAperiodicity(&r),
		UnderSampling: a.meetsUnderSampling(&r),
		Padding:       shaped[len(shaped)-1]&shapedPadding == 0,
	}
	var faults []Fault
	for condition := CheckBits; condition <= Padding; condition++ {
		if !met[condition] {
			faults = append(faults, condition.fault())
		}
	}

	var data blocks
	for i := range data {
		data[i] = a.blockOf[r.word(rows-1-i)]
	}
	theScrambler().unscramble(&data, seed(int(r.from(sbAt)%sbCount)))
	return data.user(), faults
}
