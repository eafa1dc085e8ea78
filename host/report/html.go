package report

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/ringgroom/ringgroom/host/internal/safe"
)

// The page shows no more than a browser opens in seconds, and says what
// it leaves out. Its totals always count the whole plan.
const (
	maxPageWavelengths = 160
	maxPageCells       = 32_768 // nodes × wavelengths
	maxPageCircuits    = 20_000
)

var (
	//go:embed page/page.html
	pageHTML string
	//go:embed page/page.css
	pageCSS string
	//go:embed page/page.js
	pageJS string
)

var pageTemplate = sync.OnceValue(func() *template.Template {
	// A checkout may have changed the line ends, and with them the script's hash.
	unix := strings.NewReplacer("\r\n", "\n").Replace
	hash := sha256.Sum256([]byte(unix(pageJS)))
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"style":      func() template.CSS { return template.CSS(unix(pageCSS)) },
		"script":     func() template.JS { return template.JS(unix(pageJS)) },
		"scriptHash": func() string { return base64.StdEncoding.EncodeToString(hash[:]) },
		"number":     number,
		"count":      count,
		"percent":    func(share float64) string { return percent(share, 0) },
		"colour":     func(wavelength int) string { return "c" + strconv.Itoa((wavelength-1)%colours) },
	}).Parse(unix(pageHTML)))
})

// colours is the number of wavelength colours in page.css.
const colours = 10

// A page is what page.html shows. In it wavelengths count from 1, and nodes from 0.
type page struct {
	Title       string
	Subtitle    string
	Cards       []card
	Comparison  []bar
	Facts       []fact
	Warnings    []string
	Omitted     string // what is not shown, if anything
	BLSR        bool
	Slots       int
	SlotsHead   string
	Nodes       []string
	Diagram     diagram
	ADMs, Spans []grid
	Wavelengths []wavelengthRow
	Circuits    []circuitRow
	IDs, Rates  bool // whether any circuit has one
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

type circuitRow struct {
	Wavelength, From, To       int
	ID, Rate, Slots, Direction string
}

func writeHTML(w io.Writer, c *census) error {
	shown := min(len(c.wavelengths), maxPageWavelengths, maxPageCells/max(len(c.nodes), 1))
	p := page{
		Title:      fmt.Sprintf("%s on %s", count(c.ADMs, "ADM"), count(len(c.wavelengths), "wavelength")),
		Subtitle:   strings.Join([]string{c.ringName(), count(len(c.nodes), "node"), c.capacity()}, " · "),
		Cards:      c.cards(),
		Comparison: c.comparison(),
		Facts:      c.pageFacts(),
		BLSR:       c.blsr(),
		Slots:      c.Ring.Slots,
		SlotsHead:  c.slotsHeading(),
		Diagram:    c.diagram(shown),
	}
	for _, warning := range c.Warnings {
		p.Warnings = append(p.Warnings, safe.Terminal(warning))
	}
	for i := range c.nodes {
		p.Nodes = append(p.Nodes, clip(c.nodes[i].name, maxNameWidth))
	}
	p.ADMs = c.admGrid(p.Nodes, shown).blocks()
	if p.BLSR {
		p.Spans = c.spanGrid(p.Nodes, shown).blocks()
	}
	for k, use := range c.wavelengths[:shown] {
		row := wavelengthRow{Number: k + 1, Circuits: len(c.Wavelengths[k].Circuits), Peak: use.peak, Fill: use.fill}
		for _, at := range use.adms {
			row.ADMs = append(row.ADMs, p.Nodes[at])
		}
		p.Wavelengths = append(p.Wavelengths, row)
	}
	p.listCircuits(c, shown)
	p.Omitted = c.omitted(shown, len(p.Circuits))
	return pageTemplate().Execute(w, &p)
}

func (p *page) listCircuits(c *census, wavelengths int) {
	for k, circuit := range circuits(c.Plan) {
		if k >= wavelengths || len(p.Circuits) == maxPageCircuits {
			break
		}
		row := circuitRow{
			Wavelength: k + 1,
			From:       c.position[circuit.From],
			To:         c.position[circuit.To],
			ID:         clip(safe.Terminal(circuit.ID), maxNameWidth),
			Rate:       rateOf(circuit, &c.Ring).String(),
			Slots:      strconv.Itoa(circuit.Slot),
			Direction:  string(circuit.Direction),
		}
		if circuit.Size > 1 {
			row.Slots += "–" + strconv.Itoa(circuit.Slot+circuit.Size-1)
		}
		p.Circuits, p.IDs, p.Rates = append(p.Circuits, row), p.IDs || row.ID != "", p.Rates || row.Rate != ""
	}
}

func (c *census) omitted(wavelengths, circuits int) string {
	var parts []string
	if wavelengths < len(c.wavelengths) {
		parts = append(parts, fmt.Sprintf("the first %s of %s", number(wavelengths), count(len(c.wavelengths), "wavelength")))
	}
	if circuits < c.circuits {
		parts = append(parts, fmt.Sprintf("the first %s of %s", number(circuits), count(c.circuits, "circuit")))
	}
	if parts == nil {
		return ""
	}
	return "This plan is too large for one page, which shows " + strings.Join(parts, " and ") +
		". Totals count the whole plan. The CSV, XLSX and JSON reports list all of it."
}

func (c *census) cards() []card {
	used := 0
	for _, load := range c.spans {
		used += load
	}
	fill := share(used, len(c.spans)) / max(1, float64(c.Ring.Slots*len(c.wavelengths)))
	cards := []card{
		{Label: "ADMs", Value: number(c.ADMs), Note: "for " + count(c.circuits, "duplex circuit")},
		{Label: "Wavelengths", Value: number(len(c.wavelengths)), Note: percent(fill, 0) + " full on average"},
		{Label: "Proven gap", Value: "Optimal", Note: "no plan has fewer ADMs", Proved: true},
	}
	if over := c.ADMs - c.LowerBound; over != 0 {
		cards[2] = card{Label: "Proven gap", Value: percent(share(over, c.ADMs), 1), Note: "no plan has fewer than " + count(c.LowerBound, "ADM")}
	}
	if base := c.Baseline.ADMs; base > 0 {
		cards = append(cards, card{Label: "Saving", Value: percent(share(base-c.ADMs, base), 0), Note: count(c.ADMs, "ADM") + " instead of " + number(base)})
	}
	return cards
}

func (c *census) comparison() []bar {
	bars := []bar{{Label: "This plan", Class: "plan", Value: c.ADMs}, {Label: "Lower bound", Class: "bound", Value: c.LowerBound}}
	if c.Baseline.ADMs > 0 {
		bars = slices.Insert(bars, 0, bar{Label: "Without grooming", Class: "baseline", Value: c.Baseline.ADMs})
	}
	for i := range bars {
		bars[i].Share = share(bars[i].Value, max(c.ADMs, c.Baseline.ADMs))
	}
	return bars
}

// pageFacts returns the facts that the heading and the cards do not exhaust.
func (c *census) pageFacts() []fact {
	return slices.DeleteFunc(slices.Concat(c.results(), c.setting()), func(f fact) bool {
		return f.Text == "" || f.Label == "Ring" || f.Label == "Capacity"
	})
}
