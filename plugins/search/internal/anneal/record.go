package anneal

import "github.com/ringgroom/ringgroom/ringmodel"

// A Record is the best solution of a job's Instance so far.
type Record struct {
	Groups []ringmodel.Group // nil if there is none yet
	// Ties makes an empty record take a solution that only equals the start.
	// A search that drifts between equals finds ways down that its start lacked.
	Ties bool

	job *Job
	bar ringmodel.Score // of Groups, or else of the start
}

// NewRecord returns an empty record for a job.
func NewRecord(j *Job) Record {
	return Record{job: j, bar: j.Instance.Score(j.Start)}
}

// Wants reports whether a solution with the score is worth keeping.
func (r *Record) Wants(s ringmodel.Score) bool {
	in := r.job.Instance
	return in.Better(s, r.bar) || r.Groups == nil && (r.bar.Groups > in.MaxGroups || r.Ties && s == r.bar)
}

// Keep stores a solution that the record wants.
func (r *Record) Keep(groups []ringmodel.Group) {
	r.Groups, r.bar = groups, r.job.Instance.Score(groups)
}

// Done reports whether the job's goal is met.
func (r *Record) Done() bool {
	return r.Groups != nil && r.job.Meets(Add(r.job.rest, r.bar))
}
