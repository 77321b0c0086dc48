package output

import (
	"fmt"
	"time"
)

const (
	redrawEvery = 200 * time.Millisecond
	// estimateAfter is how long a stage must run before its speed means much.
	estimateAfter = 500 * time.Millisecond
	// longestEstimate keeps an estimate from overflowing a Duration.
	longestEstimate = 365 * 24 * time.Hour
)

// A meter turns reports of progress into a line of text, a few times a second.
// Stages may run side by side, so it measures the speed of each separately.
type meter struct {
	nextRedraw time.Time
	starts     map[string]stageStart
}

// A stageStart is the first report of a stage.
type stageStart struct {
	at   time.Time
	done int64
}

// line returns what to show, or "" to leave the screen alone. Work that ends
// quickly shows nothing.
func (m *meter) line(now time.Time, stage string, done, total int64) string {
	if m.starts == nil {
		m.starts = map[string]stageStart{}
		m.nextRedraw = now.Add(redrawEvery)
	}
	start, ok := m.starts[stage]
	if !ok || done <= start.done { // the stage begins, or begins again
		start = stageStart{now, done}
		m.starts[stage] = start
	}
	if now.Before(m.nextRedraw) {
		return ""
	}
	m.nextRedraw = now.Add(redrawEvery)
	if total <= 0 && done == 0 { // nothing is counted, as in a wait
		return stage
	}
	if total <= 0 {
		return fmt.Sprintf("%s %d", stage, done)
	}
	line := fmt.Sprintf("%s %.0f%%", stage, 100*float64(done)/float64(total))
	if spent := now.Sub(start.at); spent >= estimateAfter && done < total {
		line += fmt.Sprintf(", about %v left", timeLeft(spent, done-start.done, total-done))
	}
	return line
}

// timeLeft estimates, in whole seconds, how long the remaining work will take.
func timeLeft(spent time.Duration, done, remaining int64) time.Duration {
	left := float64(spent) * float64(remaining) / float64(done)
	left = min(left, float64(longestEstimate))
	return max(time.Duration(left).Round(time.Second), time.Second)
}
