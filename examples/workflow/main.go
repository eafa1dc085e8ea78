// Workflow picks the cheapest ring type and line rate for some traffic, given
// the price of an ADM for each. It is an example of package host.
//
//	go run ./examples/workflow examples/services.csv examples/workflow/prices.csv
//
// The traffic must give each circuit's rate.
package main

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"os/signal"
	"strconv"

	"golang.org/x/sync/errgroup"

	"github.com/ringgroom/ringgroom/host"
	_ "github.com/ringgroom/ringgroom/plugins/builtin"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: workflow TRAFFIC PRICES")
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Stdout, os.Args[1], os.Args[2])
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

// A design is one kind of ring on offer, and what came of planning it.
type design struct {
	spec  ring.Spec
	price float64    // of one ADM
	plan  *ring.Plan // nil if the ring cannot carry the traffic
	fault error      // why not
}

func (d *design) cost() float64 { return d.price * float64(d.plan.ADMs) }

func run(ctx context.Context, w io.Writer, trafficPath, pricesPath string) error {
	traffic, err := host.ReadTraffic(trafficPath, ring.Reading{})
	if err != nil {
		return err
	}
	designs, err := readPrices(pricesPath)
	if err != nil {
		return err
	}

	h := host.New(host.Config{})
	defer h.Close()
	group, ctx := errgroup.WithContext(ctx)
	for _, d := range designs {
		group.Go(func() (err error) {
			d.plan, err = h.Plan(ctx, traffic, d.spec, host.Options{Threads: 1})
			// A service too large for the line rules out this design only.
			if fault, ok := errors.AsType[*ringmodel.InputError](err); ok {
				d.fault, err = fault, nil
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return printChoice(w, designs)
}

func printChoice(w io.Writer, designs []*design) error {
	var cheapest *design
	for _, d := range designs {
		fmt.Fprintf(w, "%-6s %-7s ", d.spec.Type, d.spec.Line)
		if d.plan == nil {
			fmt.Fprintln(w, d.fault)
			continue
		}
		fmt.Fprintf(w, "%3d ADMs (at least %d) cost %g\n", d.plan.ADMs, d.plan.LowerBound, d.cost())
		if cheapest == nil || d.cost() < cheapest.cost() {
			cheapest = d
		}
	}
	if cheapest == nil {
		return errors.New("no ring on offer can carry the traffic")
	}
	_, err := fmt.Fprintf(w, "cheapest: %s at %s, for %g\n", cheapest.spec.Type, cheapest.spec.Line, cheapest.cost())
	return err
}

// readPrices reads rows of ring type, line rate and price, below a header.
func readPrices(path string) ([]*design, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comment, reader.FieldsPerRecord = '#', 3
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	var designs []*design
	for _, row := range rows[min(1, len(rows)):] {
		kind, kindErr := ring.ParseType(row[0])
		line, lineErr := ring.ParseRate(row[1])
		price, priceErr := strconv.ParseFloat(row[2], 64)
		if err := errors.Join(kindErr, lineErr, priceErr); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		designs = append(designs, &design{spec: ring.Spec{Type: kind, Line: line}, price: price})
	}
	return designs, nil
}
