package report

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// The page shows no more than a browser opens in seconds, and says what
// it leaves out. Its totals always count the whole plan.
const (
	maxPageWavelengths = 160
	maxPageCells       = 32_768 // nodes × wavelengths
	maxPageRows        = 20_000 // of circuits, and again of the sites' connections
)

var (
	//go:embed page/*.html
	pageFiles embed.FS
	//go:embed page/page.css
	pageCSS string
	//go:embed page/page.js
	pageJS string
)

var pageTemplate = sync.OnceValue(func() *template.Template {
	hash := sha256.Sum256([]byte(unix(pageJS)))
	t := template.New("").Funcs(template.FuncMap{
		"style":      func() template.CSS { return template.CSS(unix(pageCSS)) },
		"script":     func() template.JS { return template.JS(unix(pageJS)) },
		"scriptHash": func() string { return base64.StdEncoding.EncodeToString(hash[:]) },
		"number":     number,
		"count":      count,
		"split":      strings.Split,
		"percent":    func(share float64) string { return percent(share, 0) },
		"colour":     func(wavelength int) string { return "c" + strconv.Itoa((wavelength-1)%colours) },
	})
	for _, name := range []string{"page.html", "parts.html", "sites.html", "diff.html"} {
		text, _ := pageFiles.ReadFile("page/" + name) // embedded, and so there
		template.Must(t.New(name).Parse(unix(string(text))))
	}
	return t
})

// unix undoes a checkout's change of line ends, which would change the page's
// bytes and the script's hash.
func unix(text string) string { return strings.ReplaceAll(text, "\r\n", "\n") }

// colours is the number of wavelength colours in page.css.
const colours = 10

// A page is what page.html shows. In it wavelengths go by their numbers, and
// nodes by their positions from 0.
type page struct {
	Title       string
	Subtitle    string
	Cards       []card
	Comparison  []bar
	Facts       []fact
	Legend      []fact
	Warnings    []fact
	Omitted     string // what is not shown, if anything
	Slots       int
	SlotsHead   string
	Nodes       []string
	Diagram     diagram
	ADMs, Spans []grid
	Wavelengths []wavelengthRow
	Circuits    []circuitRow
	Listed      int // the circuits in those rows
	Sites       []sitePage

	// These say which columns and explanations the plan needs.
	Routed, Live, Switched, Addresses, IDs, Rates, Rules bool
}

// A card is a headline figure.
type card struct {
	Label, Value, Note string
	Proved             bool
}

type bar struct {
	Label, Class string
	Value        int
	Share        float64 // of the longest
}

type wavelengthRow struct {
	Number, Circuits, Peak int
	Fill                   float64
	ADMs                   []string
}

// A circuitRow is a run of circuits, which have two legs if they are switched.
type circuitRow struct {
	From, To, Count         int
	Hub                     int // if there are two legs
	Drops                   []int
	ID, Rate, Status, Rules string
	Legs                    []legRow
}

type legRow struct {
	Wavelength                int
	Slots, Direction, Address string
}

func writeHTML(w io.Writer, s *summary) error {
	shown := min(len(s.wavelengths), maxPageWavelengths, maxPageCells/max(len(s.nodes), 1))
	p := page{
		Title:      fmt.Sprintf("%s on %s", count(s.ADMs, "ADM"), count(len(s.wavelengths), "wavelength")),
		Subtitle:   subtitle(&s.Ring),
		Cards:      s.cards(),
		Comparison: s.comparison(),
		Facts:      beyondHeading(slices.Concat(s.results(), s.setting())),
		Warnings:   warningFacts(s.Warnings),
		Legend:     s.legend(),
		Slots:      s.Ring.Slots,
		SlotsHead:  s.slotsHeading(),
		Diagram:    s.diagram(shown),
		Sites:      s.sitePages(s.sites(shown, maxPageRows)),
		Routed:     s.routed,
		Rules:      s.ruled,
		Live:       s.Change != nil,
		Switched:   len(s.legs) > 0,
		Addresses:  s.addressed(),
	}
	for i := range s.nodes {
		p.Nodes = append(p.Nodes, clip(s.nodes[i].name, maxNameWidth))
	}
	p.ADMs = s.admGrid(p.Nodes, shown).blocks()
	if p.Routed {
		p.Spans = s.spanGrid(p.Nodes, shown).blocks()
	}
	for k, use := range s.wavelengths[:shown] {
		row := wavelengthRow{Number: s.Number(k), Circuits: len(s.Wavelengths[k].Circuits), Peak: use.peak, Fill: use.fill}
		for _, at := range use.adms {
			row.ADMs = append(row.ADMs, p.Nodes[at])
		}
		p.Wavelengths = append(p.Wavelengths, row)
	}
	p.listCircuits(s, shown)
	p.Omitted = s.omitted(shown, p.Listed, len(p.Sites))
	return pageTemplate().ExecuteTemplate(w, "page.html", &p)
}

func subtitle(r *ring.Ring) string {
	return strings.Join([]string{ringName(r.Type), count(len(r.Nodes), "node"), capacity(r)}, " · ")
}

// listCircuits lists those that start on the first wavelengths. What is added
// or moved comes first.
func (p *page) listCircuits(s *summary, wavelengths int) {
	var changed, unchanged []*run
	for r := range s.runs(func(k int) bool { return k < wavelengths }) {
		if r.Status != "" {
			changed = append(changed, r)
		} else if len(unchanged) < maxPageRows {
			unchanged = append(unchanged, r)
		}
	}
	runs := slices.Concat(changed, unchanged)
	for _, r := range runs[:min(len(runs), maxPageRows)] {
		from, to := s.legs.ends(r.Circuit)
		row := circuitRow{
			From: s.position[from], To: s.position[to], Hub: s.position[r.To], Count: r.count,
			ID: shortName(r.ID), Rate: rateOf(r.Circuit, &s.Ring).String(), Status: string(r.Status), Rules: rulesOf(r.Circuit),
		}
		for _, node := range r.Drops.List() {
			row.Drops = append(row.Drops, s.position[node])
		}
		for _, leg := range r.bothLegs() {
			row.Legs = append(row.Legs, legRow{leg.Wavelength, leg.slots(), string(leg.Direction), leg.addresses(&s.Ring)})
		}
		p.Circuits = append(p.Circuits, row)
		p.Listed += r.count
		p.IDs = p.IDs || row.ID != ""
		p.Rates = p.Rates || row.Rate != ""
	}
}

// omitted says what the page leaves out, given how much of each kind it shows.
func (s *summary) omitted(wavelengths, circuits, sites int) string {
	var parts []string
	if wavelengths < len(s.wavelengths) {
		parts = append(parts, fmt.Sprintf("the first %s of %s", number(wavelengths), count(len(s.wavelengths), "wavelength")))
	}
	if circuits < s.circuits {
		parts = append(parts, fmt.Sprintf("the first %s of %s", number(circuits), count(s.circuits, "circuit")))
	}
	if sites < len(s.nodes) {
		parts = append(parts, fmt.Sprintf("the connections of the first %s of %s", number(sites), count(len(s.nodes), "site")))
	}
	if parts == nil {
		return ""
	}
	return "This plan is too large for one page, which shows " + list(parts) +
		". Totals count the whole plan. The CSV, XLSX and JSON reports list every circuit."
}

// cards returns the headline figures, which for a live ring start with the change.
func (s *summary) cards() []card {
	gap := card{Label: "Proven gap", Value: "Optimal", Note: "no plan has fewer ADMs", Proved: true}
	if over := s.ADMs - s.LowerBound; over != 0 {
		gap = card{Label: "Proven gap", Value: percent(share(over, s.ADMs), 1), Note: "no plan has fewer than " + count(s.LowerBound, "ADM")}
	}
	if s.Change != nil {
		return append(changeCards(*s.Change), card{Label: "ADMs in service", Value: number(s.ADMs), Note: "on " + count(len(s.wavelengths), "wavelength")}, gap)
	}
	used := 0
	for _, load := range s.spans {
		used += load
	}
	fill := share(used, len(s.spans)) / max(1, float64(s.Ring.Slots*len(s.wavelengths)))
	cards := []card{
		{Label: "ADMs", Value: number(s.ADMs), Note: "for " + count(s.circuits, "duplex circuit")},
		{Label: "Wavelengths", Value: number(len(s.wavelengths)), Note: percent(fill, 0) + " full on average"},
		gap,
	}
	if base := s.Baseline.ADMs; base > 0 {
		cards = append(cards, card{Label: "Saving", Value: percent(share(base-s.ADMs, base), 0), Note: count(s.ADMs, "ADM") + " instead of " + number(base)})
	}
	return cards
}

// comparison sets the plan's ADMs between the live ring's, or else those
// without grooming, and the lower bound.
func (s *summary) comparison() []bar {
	var bars []bar
	if s.Change != nil {
		bars = append(bars, bar{Label: "Live ring", Class: "baseline", Value: s.liveADMs()})
	} else if s.Baseline.ADMs > 0 {
		bars = append(bars, bar{Label: "Without grooming", Class: "baseline", Value: s.Baseline.ADMs})
	}
	bars = append(bars, bar{Label: "This plan", Class: "plan", Value: s.ADMs}, bar{Label: "Lower bound", Class: "bound", Value: s.LowerBound})
	for i := range bars {
		bars[i].Share = share(bars[i].Value, max(s.ADMs, bars[0].Value))
	}
	return bars
}

// beyondHeading returns the facts that a page's heading and cards do not exhaust.
func beyondHeading(facts []fact) []fact {
	return slices.DeleteFunc(facts, func(f fact) bool {
		return f.Text == "" || slices.Contains([]string{"Ring", "Capacity", "ADMs", "Steps"}, f.Label)
	})
}
