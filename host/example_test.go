package host_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/ringgroom/ringgroom/host"
	_ "github.com/ringgroom/ringgroom/plugins/builtin"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

func ExampleHost_Plan() {
	h := host.New(host.Config{})
	defer h.Close()

	traffic := &ring.Traffic{
		Nodes: []string{"Hub", "North", "East", "South"},
		Demands: []ring.Demand{
			{From: "Hub", To: "North", Circuits: 10},
			{From: "Hub", To: "East", Circuits: 6},
			{From: "Hub", To: "South", Circuits: 16},
		},
	}
	spec := ring.Spec{Type: ring.UPSR, Slots: 16}
	plan, err := h.Plan(context.Background(), traffic, spec, host.Options{})
	if err != nil {
		log.Print(err)
		return
	}
	fmt.Println(plan.ADMs, "ADMs on", len(plan.Wavelengths), "wavelengths; optimal:", plan.Optimal)

	spec.MaxWavelengths = 1
	_, err = h.Plan(context.Background(), traffic, spec, host.Options{})
	if none, ok := errors.AsType[*host.NoPlanError](err); ok {
		fmt.Println("one wavelength is proved too few:", none.Proved)
	}
	// Output:
	// 5 ADMs on 2 wavelengths; optimal: true
	// one wavelength is proved too few: true
}
