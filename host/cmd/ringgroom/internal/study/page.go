package study

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"math"
	"net/url"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/fault"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/ranking"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/internal/safe"
)

// The page shows no more than a browser opens in seconds, and says what it leaves
// out. Its figures always count the whole study.
const (
	maxPageRows       = 2000
	maxPageAlgorithms = 10 // in the profile and the table of cases; page.html has as many colours
)

//go:embed page.html
var pageHTML string

// A page is what page.html shows.
type page struct {
	Title        string
	Cost, Groups string // what the study calls them
	Total        int
	Failed, Cut  int
	Plans        []pagePlan // the first of the total
	Extras       []saved.Extra
	HasBest      bool

	Ranking *ranking.Ranking    // nil if the study compares no algorithms
	Shown   []ranking.Algorithm // the first of the ranking's
	Cases   []ranking.Case      // likewise
	Profile *ranking.Profile
}

// Span returns the number of columns from the status on, which an error takes.
func (p *page) Span() int { return 6 + len(p.Extras) }

type pagePlan struct {
	*Outcome
	Link, Status, Error, Algorithm string
	Seconds                        float64
	Best                           bool
}

func (s *Study) writePage(w io.Writer, outcomes []Outcome) error {
	list := runs(outcomes)
	p := &page{
		Title: filepath.Base(s.File), Cost: "ADMs", Groups: "Wavelengths",
		Total: len(outcomes), Extras: extrasOf(outcomes), Ranking: ranking.Rank(list),
	}
	if !slices.Contains(s.inputs, trafficColumn) {
		p.Cost, p.Groups = "Cost", "Groups"
	}
	for i, best := range bestOfRows(outcomes) {
		o := &outcomes[i]
		if o.Figures == nil {
			p.Failed++
		} else if o.Figures.Ending != "" {
			p.Cut++
		}
		if i < maxPageRows {
			p.HasBest = p.HasBest || best
			p.Plans = append(p.Plans, pagePlan{o, url.PathEscape(planFile(o.Name)), o.status(), fault.Brief(o.Err), o.algorithm, list[i].Seconds, best})
		}
	}
	if r := p.Ranking; r != nil {
		p.Shown, p.Cases = r.Algorithms[:min(len(r.Algorithms), maxPageAlgorithms)], r.Cases[:min(len(r.Cases), maxPageRows)]
		p.Profile = r.Profile(p.Shown)
	}
	// A checkout may have changed the line ends.
	layout, err := template.New("page").Funcs(pageFuncs).Parse(strings.ReplaceAll(pageHTML, "\r\n", "\n"))
	if err != nil {
		return err
	}
	return layout.Execute(w, p)
}

var pageFuncs = template.FuncMap{
	"text":    safe.Terminal,
	"ratio":   func(x float64) string { return figure("%.3f", x) },
	"percent": func(x float64) string { return figure("%.1f%%", 100*x) },
	"seconds": func(x float64) string { return figure("%.3f", x) },
	"worst":   func(ratios []float64) float64 { return slices.Max(append([]float64{math.Inf(-1)}, ratios...)) },
	"costs":   costs,
}

// figure formats a number, or a dash where there is none.
func figure(format string, x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return "–"
	}
	return fmt.Sprintf(format, x)
}

// costs returns the mean cost of an entry, with its range if the seeds differ.
func costs(e *ranking.Entry) string {
	if len(e.Costs) == 0 {
		return "failed"
	}
	least, most := floats.Min(e.Costs), floats.Max(e.Costs)
	if least == most {
		return strconv.Itoa(int(least))
	}
	return fmt.Sprintf("%.1f (%.0f–%.0f)", stat.Mean(e.Costs, nil), least, most)
}
