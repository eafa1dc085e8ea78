package host

import (
	"sync"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// Progress is the state of a run. For a plan, read ADMs for cost and
// wavelengths for groups.
type Progress struct {
	Cost, Groups int // of the best verified result; 0 before the first
	LowerBound   int // proved
}

// A progressReporter merges the news of the plugin and of the proof, which come
// on different goroutines.
type progressReporter struct {
	limits     ringmodel.Limits
	onProgress func(Progress)

	mu       sync.Mutex
	progress Progress
}

// improve records the score of a verified result.
func (r *progressReporter) improve(score ringmodel.Score) {
	r.update(func(p *Progress) {
		shown := ringmodel.Score{Cost: p.Cost, Groups: p.Groups}
		if p.Groups == 0 || !r.limits.Better(shown, ringmodel.Score{Cost: score.Cost, Groups: score.Groups}) {
			p.Cost, p.Groups = score.Cost, score.Groups
		}
	})
}

// raiseBound records a proved lower bound.
func (r *progressReporter) raiseBound(value int) {
	r.update(func(p *Progress) { p.LowerBound = max(p.LowerBound, value) })
}

func (r *progressReporter) update(change func(*Progress)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	before := r.progress
	change(&r.progress)
	if r.progress != before && r.onProgress != nil {
		r.onProgress(r.progress)
	}
}
