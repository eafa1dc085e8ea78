package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/xuri/excelize/v2"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// WriteDiff writes a work order, as [ring.Diff] makes it, in format f. JSON, CSV
// and XLSX have every step. Text and HTML give a run of like steps one row, and
// say what they leave out of a very long order. After an error, w may hold part
// of a report.
func WriteDiff(w io.Writer, order *ring.WorkOrder, f Format) error {
	out := newOutput(w)
	var err error
	switch f {
	case Text:
		writeDiffText(out, order)
	case JSON:
		err = writeDiffJSON(out, order)
	case CSV:
		err = stepListing(order, slices.Concat(stepFields, onwardFields, ringFields[:1])).
			withFirstRow(len(stepFields)+len(onwardFields), record(order.Ring.Nodes)).
			writeCSV(out)
	case XLSX:
		err = writeDiffXLSX(out, order)
	case HTML:
		err = writeDiffHTML(out, order)
	default:
		err = unknownFormat(f)
	}
	if err != nil {
		return err
	}
	return out.Flush()
}

// diffResults returns the size of a work order.
func diffResults(order *ring.WorkOrder) []fact {
	adms := map[ring.Action][]ring.ADM{}
	for _, step := range order.Steps {
		if step.Node != "" {
			adms[step.Action] = append(adms[step.Action], ring.ADM{Wavelength: step.Wavelength, Node: step.Node})
		}
	}
	outages := "no circuit that stays in service goes down"
	if order.Outages > 0 {
		outages = "of the moved circuits must go down for some steps, for want of a spare slot"
	}
	facts := append(changeFacts(order.Change, adms[ring.Install], adms[ring.Remove], 0), fact{"Outages", order.Outages, outages})
	if price := order.Ring.ADMPrice; price != 0 {
		text := fmt.Sprintf("for %s to install at %s each", count(order.Change.ADMsAdded, "ADM"), amountOf(1, price))
		facts = append(facts, fact{"Price", amountOf(order.Change.ADMsAdded, price), text})
	}
	steps := "to be done in order"
	if len(order.Steps) == 0 {
		steps = "the two plans are built alike"
	}
	return append(facts, fact{"Steps", len(order.Steps), steps})
}

// orderSetting describes the ring of a work order.
func orderSetting(order *ring.WorkOrder) []fact {
	return append(ringFacts(&order.Ring), portFacts(order.Ring.Ports, 0)...)
}

// writeDiffJSON writes a field or a step to a line.
func writeDiffJSON(w output, order *ring.WorkOrder) error {
	head := struct {
		ring.WorkOrder
		Steps omitted `json:"steps,omitzero"`
	}{WorkOrder: *order}
	head.Format = cmp.Or(head.Format, ring.DiffFormat)
	if head.Ring.Nodes == nil {
		head.Ring.Nodes = []string{}
	}
	return writeObject(w, head, "steps", order.Steps, func(step *ring.Step) { w.put(appendValue(w.AvailableBuffer(), step)) })
}

func writeDiffXLSX(w io.Writer, order *ring.WorkOrder) error {
	fields := stepFields
	if slices.ContainsFunc(order.Steps, isSwitched) {
		fields = slices.Concat(stepFields, onwardFields)
	}
	facts := slices.Concat(diffResults(order), orderSetting(order), warningFacts(order.Warnings))
	return writeWorkbook(w, "Work order", facts, []*sheet{stepListing(order, fields).sheet("Steps"), ringSheet(&ring.Plan{Ring: order.Ring})}, excelize.TotalRows)
}

func isSwitched(step ring.Step) bool {
	return step.Old != nil && step.Old.Onward != nil || step.New != nil && step.New.Onward != nil
}

// stepFields and then onwardFields are read by scripts. Append, never insert.
var (
	stepFields = slices.Concat(
		[]field{
			{"step", "Step", figureStyle},
			{"action", "Action", plainStyle},
			{"node", "Node", plainStyle},
			{"wavelength", "Wavelength", figureStyle},
			{"id", "ID", plainStyle},
			{"from", "From", plainStyle},
			{"to", "To", plainStyle},
			{"rate", "Rate", plainStyle},
			{"size", "Size", figureStyle},
		},
		placeFields("old_", "Old "), placeFields("new_", "New "),
		[]field{{"temporary", "Temporary", plainStyle}, {"outage", "Outage", plainStyle}},
	)
	onwardFields = slices.Concat(
		[]field{{"old_hub", "Old hub", plainStyle}}, placeFields("old_onward_", "Old onward "),
		[]field{{"new_hub", "New hub", plainStyle}}, placeFields("new_onward_", "New onward "),
	)
)

func placeFields(name, heading string) []field {
	fields := []field{{name: "wavelength", style: figureStyle}, {name: "slot", style: figureStyle}, {name: "direction"}, {name: "address"}, {name: "members", style: proseStyle}}
	for i, f := range fields {
		fields[i] = field{name + f.name, heading + f.name, f.style}
	}
	return fields
}

// stepListing has a row for each step. Its fields are stepFields, perhaps
// onwardFields, and then any that it leaves empty. It adds stepRuleFields if any
// step has a rule.
func stepListing(order *ring.WorkOrder, fields []field) listing {
	given := len(fields)
	if slices.ContainsFunc(order.Steps, stepHasRules) {
		fields = slices.Concat(fields, stepRuleFields)
	}
	rows := func(yield func([]string) bool) {
		row := make([]string, len(fields))
		var cells []string
		for i, step := range order.Steps {
			rate := rateOf(&ring.Circuit{Rate: step.Rate, Size: step.Size}, &order.Ring)
			cells = append(cells[:0], strconv.Itoa(i+1), string(step.Action), step.Node, unlessZero(step.Wavelength),
				step.ID, step.From, step.To, rate.String(), unlessZero(step.Size))
			cells = appendPlace(appendPlace(cells, step.Old), step.New)
			cells = append(cells, yes(step.Temporary), yes(step.Outage))
			for _, a := range [...]*ring.Assignment{step.Old, step.New} {
				a = cmp.Or(a, &nowhere)
				cells = appendPlace(append(cells, a.Hub), a.Onward)
			}
			clear(row)
			copy(row[:given], cells)
			if given < len(row) {
				copy(row[given:], stepRuleCells(&step))
			}
			if !yield(row) {
				return
			}
		}
	}
	return listing{fields, rows}
}

// nowhere stands in for a place that a step does not have.
var nowhere ring.Assignment

// appendPlace appends the cells of placeFields, which are empty if a is nil.
func appendPlace(cells []string, a *ring.Assignment) []string {
	a = cmp.Or(a, &nowhere)
	return append(cells, unlessZero(a.Wavelength), unlessZero(a.Slot), string(a.Direction), a.Address.String(), memberAddresses(a.Members))
}

func yes(b bool) string {
	if b {
		return "yes"
	}
	return ""
}
