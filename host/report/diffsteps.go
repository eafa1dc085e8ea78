package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/host/internal/safe"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// maxStepRows is the most rows of a work order in text or on a page.
const maxStepRows = 20_000

// A batch is steps in a row that do the same to a run of circuits.
type batch struct {
	ring.Step         // the first of them
	number, count int // of the first step, from 1, and of steps
	// old and new are nil where the steps have no such place. Their
	// wavelengths go by number, not by index.
	old, new *run
}

// batches returns the first batches of a work order.
func batches(order *ring.WorkOrder) []batch {
	var all []batch
	for i, step := range order.Steps {
		next := batch{step, i + 1, 1, runAt(&step, step.Old, step.From), runAt(&step, step.New, step.From)}
		if len(all) > 0 && all[len(all)-1].absorb(&next, &order.Ring) {
			continue
		}
		if len(all) == maxStepRows {
			break
		}
		all = append(all, next)
	}
	return all
}

// runAt returns a step's circuit in one place, from a node on, as a run of one.
func runAt(step *ring.Step, a *ring.Assignment, from string) *run {
	if a == nil {
		return nil
	}
	c := &ring.Circuit{
		ID: step.ID, From: from, To: cmp.Or(a.Hub, step.To), Rate: step.Rate, Size: step.Size,
		Slot: a.Slot, Direction: a.Direction, Address: a.Address, Members: a.Members,
		Rules: ring.Rules{Fixed: step.Fixed, Diverse: step.Diverse, Protection: a.Protection}, Drops: step.Drops,
	}
	return &run{Leg: ring.Leg{Circuit: c, Wavelength: a.Wavelength}, last: c, count: 1, other: runAt(step, a.Onward, a.Hub)}
}

// absorb takes the next step into b if it goes on with b's runs, and reports whether it did.
func (b *batch) absorb(next *batch, r *ring.Ring) bool {
	alike := b.Node == "" && b.Action == next.Action && b.Temporary == next.Temporary && b.Outage == next.Outage
	if !alike || !b.old.goesOnWith(next.old, r) || !b.new.goesOnWith(next.new, r) {
		return false
	}
	b.count++
	b.old.join(next.old)
	b.new.join(next.new)
	return true
}

// A stepRow is a batch in words, which are safe to show.
type stepRow struct {
	Steps, Action, What, Note string
	Old, New                  []string // a line for each leg
	Outage                    bool
}

// stepRows words a work order, and returns the number of steps left out.
func stepRows(order *ring.WorkOrder) (rows []stepRow, more int) {
	more = len(order.Steps)
	for _, b := range batches(order) {
		row := stepRow{Steps: strconv.Itoa(b.number), Action: safe.Terminal(string(b.Action)), Note: b.note(), Outage: b.Outage}
		if b.count > 1 {
			row.Steps += "-" + strconv.Itoa(b.number+b.count-1)
		}
		if circuits := cmp.Or(b.old, b.new); circuits == nil {
			row.What = fmt.Sprintf("ADM at %s on wavelength %d", shortName(b.Node), b.Wavelength)
		} else {
			row.What = fmt.Sprintf("%s from %s to %s", circuits.load(&order.Ring), shortName(b.From), shortName(b.To))
		}
		if b.ID != "" {
			row.What += ", ID " + shortName(b.ID)
		}
		if rules := rulesOf(&ring.Circuit{Rules: ring.Rules{Fixed: b.Fixed, Diverse: b.Diverse}, Drops: b.Drops}); rules != "" {
			row.What += "; " + rules
		}
		row.Old, row.New = places(b.old, &order.Ring), places(b.new, &order.Ring)
		rows = append(rows, row)
		more -= b.count
	}
	return rows, more
}

func (b *batch) note() string {
	switch {
	case b.Outage && b.Action == ring.Cease:
		return "outage: down until it is added again"
	case b.Outage:
		return "outage ends"
	case b.Temporary:
		return "to a spare place, until a later step"
	}
	return ""
}

// places words where each leg of a run lies.
func places(circuits *run, r *ring.Ring) []string {
	if circuits == nil {
		return nil
	}
	var lines []string
	for _, leg := range circuits.bothLegs() {
		slots := leg.slots()
		line := words("wavelength", strconv.Itoa(leg.Wavelength), safe.Terminal(string(leg.Direction)), safe.Terminal(string(leg.Protection)))
		if strings.ContainsAny(slots, ",–") {
			line += ", slots " + slots
		} else {
			line += ", slot " + slots
		}
		if addresses := leg.addresses(r); addresses != "" {
			line += " (" + addresses + ")"
		}
		if circuits.other != nil {
			line = "to " + shortName(leg.To) + " on " + line
		}
		lines = append(lines, line)
	}
	return lines
}

func writeDiffText(w output, order *ring.WorkOrder) {
	writeFacts(w, diffResults(order), orderSetting(order))
	rows, more := stepRows(order)
	if len(rows) == 0 {
		return
	}
	width := len("Step")
	for _, row := range rows {
		width = max(width, len(row.Steps))
	}
	const line = "%*s  %-7s  %s\n"
	fmt.Fprintf(w, "\n"+line, width, "Step", "Action", "What, and where")
	for _, row := range rows {
		if row.Note != "" {
			row.What += " (" + row.Note + ")"
		}
		fmt.Fprintf(w, line, width, row.Steps, row.Action, row.What)
		for _, place := range row.Old {
			fmt.Fprintf(w, line, width, "", "", "  old: "+place)
		}
		for _, place := range row.New {
			fmt.Fprintf(w, line, width, "", "", "  new: "+place)
		}
	}
	writeMore(w, more, "step", "the csv, xlsx and json formats list")
}

// A diffPage is what diff.html shows.
type diffPage struct {
	Subtitle string
	Cards    []card
	Facts    []fact
	Warnings []fact
	Rows     []stepRow
	Omitted  string // what is not shown, if anything
	Routed   bool   // whether places have directions
}

func hasDirection(step ring.Step) bool {
	return cmp.Or(step.Old, &nowhere).Direction != "" || cmp.Or(step.New, &nowhere).Direction != ""
}

func writeDiffHTML(w io.Writer, order *ring.WorkOrder) error {
	c := order.Change
	rows, more := stepRows(order)
	p := diffPage{
		Subtitle: subtitle(&order.Ring),
		Cards: append(changeCards(c),
			card{Label: "Steps", Value: number(len(order.Steps)), Note: "to be done in order"},
			card{Label: "Outages", Value: number(order.Outages), Note: "among the moved circuits", Proved: order.Outages == 0}),
		Facts:    beyondHeading(slices.Concat(diffResults(order), orderSetting(order))),
		Warnings: warningFacts(order.Warnings),
		Rows:     rows,
		Routed:   order.Ring.Type != ring.UPSR || slices.ContainsFunc(order.Steps, hasDirection),
	}
	if more > 0 {
		p.Omitted = fmt.Sprintf("This work order is too long for one page, which leaves out its last %s. The CSV, XLSX and JSON reports list them all.", count(more, "step"))
	}
	return pageTemplate().ExecuteTemplate(w, "diff.html", &p)
}
