package frames

import (
	"slices"
	"testing"
	"time"

	"cbtcdata/internal/recording/recordingtest"
)

func sampleAt(t *testing.T, run Run, at time.Duration) Sample {
	t.Helper()
	i := slices.IndexFunc(run.Samples, func(s Sample) bool { return s.At == at })
	if i < 0 {
		t.Fatalf("no sample at %v", at)
	}
	return run.Samples[i]
}

func TestTheReplayOfTheRecordedRun(t *testing.T) {
	for _, data := range [][]byte{recordingtest.Text(), withoutTimes(recordingtest.Text())} {
		replay := judge(t, junction(t).Line(), Options{Replay: true}, data).Replay
		if len(replay.Trains) != 1 || replay.Trains[0].Train != 336003073 || replay.Step != 0 {
			t.Fatalf("%+v", replay)
		}
		// At 77 s the train has run from A1 + 420.2 m to B3 + 152.2 m. Its authority ends 70 m beyond B3.
		got := sampleAt(t, replay.Trains[0], 77*time.Second)
		want := Sample{At: got.At, Path: got.Path, Rear: 3380, Front: 15220, Overlap: 16000, End: 23000, Travelled: 59200, Limit: 60}
		var names []string
		for _, s := range replay.Paths[got.Path] {
			names = append(names, s.Section.Name)
		}
		if got != want || !slices.Equal(names, []string{"B3", "B4", "E1", "E2", "C5"}) {
			t.Errorf("%+v over %v", got, names)
		}
		if limit := sampleAt(t, replay.Trains[0], 40*time.Second).Limit; limit != 45 {
			t.Errorf("under the restriction, the limit is %d", limit)
		}
		last := replay.Trains[0].Samples[len(replay.Trains[0].Samples)-1]
		if last.Travelled != 59200+780+7500+25420 || replay.Paths[last.Path][0].Up || slices.ContainsFunc(replay.Trains[0].Samples, func(s Sample) bool { return s.Break }) {
			t.Errorf("after changing ends: %+v", last)
		}
	}
}

func TestALongReplayIsThinnedButKeepsItsFindings(t *testing.T) {
	run := repeated(recordingtest.Run(), 80)
	faulty := recordingtest.Run()
	each(faulty, 33, 34, func(m position) { m.SpeedCmS = 3000 })
	for i := range faulty {
		run[len(faulty)+i].Frame = faulty[i].Frame
	}
	result := judge(t, junction(t).Line(), Options{Replay: true}, recordingtest.AsText(run))
	replay, at := result.Replay, 3*time.Minute+33*time.Second
	samples := replay.Trains[0].Samples
	if len(samples) > MaxSamples+2 || len(samples) < MaxSamples/3 || replay.Step == 0 || len(replay.Paths) > 50 {
		t.Errorf("%d samples, one in %v, on %d paths", len(samples), replay.Step, len(replay.Paths))
	}
	if !slices.Equal(replay.Moments, []Moment{{0, at, 336003073}}) || sampleAt(t, replay.Trains[0], at).SpeedCmS != 3000 {
		t.Errorf("%+v", replay.Moments)
	}
	if breaks := len(slices.DeleteFunc(samples, func(s Sample) bool { return !s.Break })); breaks != 79 {
		t.Errorf("%d breaks", breaks)
	}
}
