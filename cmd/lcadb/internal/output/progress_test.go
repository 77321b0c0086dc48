package output

import (
	"bytes"
	"strings"
	"testing"
	"time"
)

func TestMeterEstimatesEachStage(t *testing.T) {
	var m meter
	start := time.Now()
	for _, step := range []struct {
		ms          int
		stage       string
		done, total int64
		want        string
	}{
		{0, "reading", 0, 100, ""},
		{100, "reading", 1, 100, ""},
		{300, "reading", 3, 100, "reading 3%"},
		{1000, "reading", 10, 100, "reading 10%, about 9s left"},
		{1100, "writing", 50, 250, ""},
		{2000, "reading", 50, 100, "reading 50%, about 2s left"},
		{3100, "writing", 52, 250, "writing 21%, about 3m18s left"},
		{4000, "writing", 0, 10, "writing 0%"},
		{5000, "piping", 7, 0, "piping 7"},
		{6000, "waiting", 0, 0, "waiting"},
	} {
		if got := m.line(start.Add(time.Duration(step.ms)*time.Millisecond), step.stage, step.done, step.total); got != step.want {
			t.Errorf("at %d ms: %q, want %q", step.ms, got, step.want)
		}
	}
}

func TestAnswersClearTheProgressLine(t *testing.T) {
	var screen bytes.Buffer
	log := &Logger{w: &screen, meter: meter{starts: map[string]stageStart{}}}
	log.Progress("pairs", 1, 2)
	if _, err := (sharedTerminal{&screen, log}).Write([]byte("answer\n")); err != nil {
		t.Fatal(err)
	}
	if want := "pairs 50%\r" + strings.Repeat(" ", 9) + "\ranswer\n"; screen.String() != want {
		t.Errorf("the screen got %q, want %q", &screen, want)
	}
}
