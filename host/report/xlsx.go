package report

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/host/internal/safe"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// maxSheetConnections caps the sheet of connections. A circuit is in it once
// for each ADM that it passes, so the sheet could far outgrow the plan.
const maxSheetConnections = 250_000

// writeXLSX writes a workbook whose sheets have at most maxRows rows each.
func writeXLSX(w io.Writer, s *summary, maxRows int) error {
	sites := s.sites(len(s.Wavelengths), maxSheetConnections)
	lists := []*sheet{s.nodeSheet(), s.wavelengthSheet(), circuitListing(s.Plan, s.legs).sheet("Circuits"), s.portSheet(), s.connectionSheet(sites)}
	if len(s.legs) > 0 {
		lists = append(lists, s.crossConnectSheet())
	}

	facts := slices.Concat(s.results(), s.setting(), s.legend(), warningFacts(s.Warnings))
	if len(sites) < len(s.nodes) {
		facts = append(facts, fact{"Note", nil, fmt.Sprintf("Connections has only the first %s of %s, since all would take over %s rows. Circuits is complete.",
			number(len(sites)), count(len(s.nodes), "node"), number(maxSheetConnections))})
	}
	return writeWorkbook(w, "Ring plan", facts, append(lists, ringSheet(s.Plan)), maxRows)
}

// A siteOrder is a row of the bill of materials.
type siteOrder struct {
	name                  string
	adms, install, remove int
	ports                 []int  // at each of the plan's rates
	wavelengths           string // on which it has its ADMs
}

// siteOrders returns one for each node, and then for each site that leaves the ring.
func (s *summary) siteOrders() []siteOrder {
	orders := make([]siteOrder, len(s.nodes))
	for i, node := range s.nodes {
		orders[i] = siteOrder{name: node.name, adms: len(node.wavelengths), wavelengths: strings.Join(ranges(s.numbers(node.wavelengths)), ", ")}
		for _, r := range s.rates {
			orders[i].ports = append(orders[i].ports, r.ports[i])
		}
	}
	for _, w := range s.Wavelengths {
		for _, node := range w.Added {
			orders[s.position[node]].install++
		}
	}
	row := maps.Clone(s.position)
	for _, a := range s.Removed {
		if _, listed := row[a.Node]; !listed {
			row[a.Node] = len(orders)
			orders = append(orders, siteOrder{name: safe.Terminal(a.Node), ports: make([]int, len(s.rates))})
		}
		orders[row[a.Node]].remove++
	}
	return orders
}

// nodeSheet is the bill of materials: ADMs, and tributary ports by rate.
func (s *summary) nodeSheet() *sheet {
	columns := slices.Concat([]column{{"Node", plainStyle}, {"ADMs", figureStyle}}, s.portColumns(), []column{{"On wavelengths", plainStyle}})
	total, price := siteOrder{name: "Total", adms: s.ADMs}, "Price"
	for _, r := range s.rates {
		ports := 0
		for _, atNode := range r.ports {
			ports += atNode
		}
		total.ports = append(total.ports, ports)
	}
	if s.Change != nil {
		total.install, total.remove, price = s.Change.ADMsAdded, s.Change.ADMsRemoved, "Price to install"
		columns = append(columns, column{"To install", figureStyle}, column{"To remove", figureStyle})
	}
	if s.Ring.ADMPrice != 0 {
		columns = append(columns, column{price, moneyStyle})
	}
	rows := rowsOf(s.siteOrders(), func(_ int, o *siteOrder) []any { return s.orderCells(o) })
	return &sheet{name: "ADMs per node", columns: columns, rows: rows, total: s.orderCells(&total)}
}

func (s *summary) orderCells(o *siteOrder) []any {
	row, toBuy := []any{o.name, o.adms}, o.adms
	for _, ports := range o.ports {
		row = append(row, ports)
	}
	row = append(row, o.wavelengths)
	if s.Change != nil {
		row = append(row, o.install, o.remove)
		toBuy = o.install
	}
	if s.Ring.ADMPrice != 0 {
		row = append(row, s.priceOf(toBuy))
	}
	return row
}

func (s *summary) portColumns() []column {
	var columns []column
	for _, r := range s.rates {
		columns = append(columns, column{cmp.Or(r.rate.String(), "Circuit") + " ports", figureStyle})
	}
	return columns
}

// portSheet is what tributary cards are ordered by. ADMs to remove come last.
func (s *summary) portSheet() *sheet {
	columns := append([]column{{"Node", plainStyle}, {"Wavelength", figureStyle}, {"Status", plainStyle}}, s.portColumns()...)
	if len(s.legs) > 0 {
		columns = append(columns, column{"Switched legs", figureStyle})
	}
	kinds := portKinds(s.Plan)
	for _, kind := range kinds {
		for _, figure := range []string{" limit", " used", " free"} {
			columns = append(columns, column{kindName(kind) + figure, figureStyle})
		}
	}
	adms := slices.SortedStableFunc(s.adms(), func(a, b adm) int { return cmp.Compare(a.node, b.node) })
	rows := func(yield func([]any) bool) {
		for _, a := range adms {
			row := []any{s.nodes[a.node].name, s.Number(a.wavelength), a.status()}
			for _, ports := range a.ports {
				row = append(row, ports)
			}
			if len(s.legs) > 0 {
				row = append(row, a.switched)
			}
			if !yield(append(row, limitCells(a.limited, kinds)...)) {
				return
			}
		}
		for _, a := range s.Removed {
			if !yield([]any{safe.Terminal(a.Node), a.Wavelength, "remove"}) {
				return
			}
		}
	}
	return &sheet{name: "Ports per ADM", columns: columns, rows: rows, filter: true}
}

// limitCells returns the ports that an ADM has, uses and has free, of each kind in turn.
func limitCells(uses []ring.PortUse, kinds []ring.PortKind) (cells []any) {
	for _, kind := range kinds {
		if use, limited := portsOfKind(uses, kind); limited {
			cells = append(cells, use.Count, use.Used, use.Count-use.Used)
		} else {
			cells = append(cells, nil, nil, nil)
		}
	}
	return cells
}

func (s *summary) wavelengthSheet() *sheet {
	columns := []column{
		{"Wavelength", figureStyle}, {"ADMs", figureStyle}, {"Circuits", figureStyle}, {s.slotsHeading(), figureStyle},
		{"Working slots", figureStyle}, {"Fill", percentStyle}, {"ADMs at", proseStyle},
	}
	rows := rowsOf(s.wavelengths, func(k int, use *wavelengthUse) []any {
		return []any{s.Number(k), len(use.adms), len(s.Wavelengths[k].Circuits), use.peak, s.Ring.Slots, use.fill, strings.Join(s.names(use.adms), ", ")}
	})
	return &sheet{name: "Wavelengths", columns: columns, rows: rows, filter: true}
}

// connectionSheet has what each ADM does with each run, site by site.
func (s *summary) connectionSheet(sites []site) *sheet {
	columns := []column{
		{"Node", plainStyle}, {"Wavelength", figureStyle}, {"Connection", plainStyle}, {"Side", plainStyle}, {"Address", proseStyle}, {"Slots", plainStyle},
		{"Circuits", figureStyle}, {"Rate", plainStyle}, {"From", plainStyle}, {"To", plainStyle}, {"ID", plainStyle}, {"Hub", plainStyle}, {"Status", plainStyle},
	}
	if s.ruled {
		columns = append(columns, column{"Rules", plainStyle})
	}
	rows := func(yield func([]any) bool) {
		for _, here := range sites {
			for _, a := range here.adms {
				for _, c := range a.connections {
					from, to := s.legs.ends(c.Circuit)
					if !yield([]any{
						s.nodes[here.node].name, s.Number(a.wavelength), c.kind, c.side, c.addresses(&s.Ring), c.slots(),
						c.count, rateOf(c.Circuit, &s.Ring).String(), safe.Terminal(from), safe.Terminal(to), safe.Terminal(c.ID),
						safe.Terminal(s.legs.hub(c.Circuit)), safe.Terminal(string(c.Status)), rulesOf(c.Circuit),
					}[:len(columns)]) {
						return
					}
				}
			}
		}
	}
	return &sheet{name: "Connections", columns: columns, rows: rows, filter: true}
}

// crossConnectSheet has a row for each run of switched circuits, with both its legs.
func (s *summary) crossConnectSheet() *sheet {
	columns := []column{{"Hub", plainStyle}, {"From", plainStyle}, {"To", plainStyle}, {"Circuits", figureStyle}, {"Rate", plainStyle}, {"ID", plainStyle}}
	for _, leg := range []string{"Leg 1 ", "Leg 2 "} {
		columns = append(columns,
			column{leg + "wavelength", figureStyle}, column{leg + "side", plainStyle}, column{leg + "address", proseStyle}, column{leg + "slots", plainStyle})
	}
	runs := slices.DeleteFunc(slices.Collect(s.runs(s.switchedOn)), func(r *run) bool { return r.other == nil })
	slices.SortStableFunc(runs, func(a, b *run) int { return cmp.Compare(s.position[a.To], s.position[b.To]) })
	rows := rowsOf(runs, func(i int, _ **run) []any {
		r := runs[i]
		row := []any{safe.Terminal(r.To), safe.Terminal(r.From), safe.Terminal(r.other.To), r.count, rateOf(r.Circuit, &s.Ring).String(), safe.Terminal(r.ID)}
		for _, leg := range r.bothLegs() {
			row = append(row, leg.Wavelength, s.connection(leg, s.position[r.To]).side, leg.addresses(&s.Ring), leg.slots())
		}
		return row
	})
	return &sheet{name: "Cross-connects", columns: columns, rows: rows, filter: true}
}

// meanings explains the settings that their names do not.
var meanings = map[string]string{
	"slots":                    "working slots per wavelength",
	"line":                     "the rate of a wavelength",
	"tributary":                "the rate of a slot",
	"hierarchy":                "the multiplexing tree of the addresses",
	"restricted":               "fewest wavelengths first",
	"bundle":                   "the smallest container that the ADMs switch",
	"max_switched":             "in slots",
	"ports":                    "of each ADM, unless it has its own",
	"type=" + ring.PlanFormat3: "keeps releases that know no rules from misreading this workbook",
	"rate":                     "what a name in the traffic stands for",
}

// ringSheet has the settings and the nodes, in a form that package traffic reads back.
func ringSheet(plan *ring.Plan) *sheet {
	var rows [][]any
	for _, setting := range tableSettings(plan) {
		name, value := setting[0], setting[1]
		rows = append(rows, []any{name, safe.Terminal(value), cmp.Or(meanings[name], meanings[name+"="+value])})
	}
	for i, node := range plan.Ring.Nodes {
		rows = append(rows, []any{"nodes", safe.Terminal(node), "node " + strconv.Itoa(i+1) + ", counting clockwise"})
	}
	columns := []column{{"Setting", plainStyle}, {"Value", plainStyle}, {"Meaning", plainStyle}}
	return &sheet{name: "Ring", columns: columns, rows: slices.Values(rows)}
}

// sheet returns a listing as a sheet, with its figures as numbers.
func (l listing) sheet(name string) *sheet {
	columns := make([]column, len(l.fields))
	for i, f := range l.fields {
		columns[i] = column{safe.Terminal(f.heading), f.style}
	}
	rows := func(yield func([]any) bool) {
		row := make([]any, len(columns))
		for cells := range l.rows {
			for i, cell := range cells {
				switch {
				case cell == "":
					row[i] = nil
				case columns[i].style == figureStyle:
					row[i], _ = strconv.Atoi(cell)
				default:
					row[i] = safe.Terminal(cell)
				}
			}
			if !yield(row) {
				return
			}
		}
	}
	return &sheet{name: name, columns: columns, rows: rows, filter: true}
}

func rowsOf[T any](items []T, row func(int, *T) []any) iter.Seq[[]any] {
	return func(yield func([]any) bool) {
		for i := range items {
			if !yield(row(i, &items[i])) {
				return
			}
		}
	}
}
