package report

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/ringgroom/ringgroom/host/internal/safe"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// writeCSV writes a row per circuit, under the names that JSON gives the fields.
func writeCSV(w io.Writer, plan *ring.Plan) error {
	out := csv.NewWriter(w)
	if err := out.Write([]string{"id", "from", "to", "rate", "wavelength", "slot", "size", "direction"}); err != nil {
		return err
	}
	for k, c := range circuits(plan) {
		err := out.Write([]string{
			safe.Cell(c.ID), safe.Cell(c.From), safe.Cell(c.To), rateOf(c, &plan.Ring).String(),
			strconv.Itoa(k + 1), strconv.Itoa(c.Slot), strconv.Itoa(c.Size), safe.Cell(string(c.Direction)),
		})
		if err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
