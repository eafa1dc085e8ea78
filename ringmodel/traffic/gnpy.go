package traffic

import (
	"encoding/json"
	"errors"
	"io"
	"strings"
)

// A pathRequest is the part of a GNPy service request that is traffic.
type pathRequest struct {
	ID            json.RawMessage `json:"request-id"` // a string or a number
	Source        string          `json:"source"`
	Destination   string          `json:"destination"`
	Bidirectional bool            `json:"bidirectional"`
	Constraints   struct {
		Bandwidth struct {
			Bits json.Number `json:"path_bandwidth"` // per second
		} `json:"te-bandwidth"`
	} `json:"path-constraints"`
}

// A gnpyReader streams a file of service requests.
type gnpyReader struct {
	*reader
	text         string
	in           *meter
	decoder      *json.Decoder
	offset, line int // a place in text, and its line
}

// readGNPy reads every list called "path-request", however it is wrapped.
func (r *reader) readGNPy(text string) {
	r.begin("GNPy service requests in bit/s", true)
	g := gnpyReader{reader: r, text: text, in: &meter{r: strings.NewReader(text)}, line: 1}
	g.decoder = json.NewDecoder(g.in)
	g.decoder.UseNumber()
	found, err := g.findRequests()
	switch {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		r.stop(lineAt(text, len(text)), "the JSON ends early; check that the file is whole")
	case err != nil:
		r.stop(g.nextLine(), "the JSON cannot be read from here: %v; correct it, or save it again", err)
	case found:
	case strings.Contains(text, `"ringgroom.instance/`):
		r.stop(0, "this is an instance, not traffic; give it to ringgroom solve")
	case strings.Contains(text, `"ringgroom.`):
		r.stop(0, "this is a result of ringgroom, not traffic; give the file that it was made from")
	default:
		r.stop(0, `this JSON has no "path-request" list; give GNPy's service requests, not its topology, or a table as CSV or XLSX`)
	}
}

func (g *gnpyReader) findRequests() (found bool, err error) {
	var previous json.Token
	for depth := 0; !g.stopped; {
		g.in.reset()
		token, err := g.decoder.Token()
		switch {
		case errors.Is(err, io.EOF) && depth == 0:
			return found, nil
		case err != nil:
			return found, err
		case token == json.Delim('[') || token == json.Delim('{'):
			if depth++; depth > maxDepth {
				return found, errTooDeep
			}
		case token == json.Delim(']') || token == json.Delim('}'):
			depth--
		}
		if previous == "path-request" && token == json.Delim('[') {
			found = true
			for !g.stopped && g.decoder.More() {
				if err := g.readRequest(); err != nil {
					return found, err
				}
			}
		}
		previous = token
	}
	return found, nil
}

func (g *gnpyReader) readRequest() error {
	g.in.reset()
	line := g.nextLine()
	var request pathRequest
	err := g.decoder.Decode(&request)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		g.fault(line, "the request has a JSON %.40s in the wrong place (%q); write it as GNPy does", wrong.Value, wrong.Field)
		return nil
	} else if err != nil {
		return err
	}
	e := entry{line: line, text: string(request.Constraints.Bandwidth.Bits)}
	if json.Unmarshal(request.ID, &e.id) != nil {
		e.id = string(request.ID)
	}
	switch {
	case request.Source == "" || request.Destination == "" || e.text == "":
		g.fault(line, `the request lacks "source", "destination" or "path_bandwidth"; give all three`)
	case g.how.Unit == "":
		g.stop(line, "GNPy requests are in bit/s; say how much one circuit carries with --unit, such as --unit 10e9 for 10 Gbit/s")
	default:
		e.from, e.to = g.transceiver(line, request.Source), g.transceiver(line, request.Destination)
		faults := len(g.faults)
		if g.addText(e); request.Bidirectional && e.from != e.to && len(g.faults) == faults {
			e.from, e.to = e.to, e.from
			g.addText(e)
		}
	}
	return nil
}

// transceiver returns the node of a transceiver, which GNPy calls "trx NODE".
func (g *gnpyReader) transceiver(line int, name string) int {
	return g.node(line, trim(strings.TrimPrefix(trim(name), "trx ")))
}

// nextLine returns the line on which the next value starts.
func (g *gnpyReader) nextLine() int {
	next := len(g.text) - len(strings.TrimLeft(g.text[g.decoder.InputOffset():], ", \t\r\n"))
	if next > g.offset {
		g.line += lineEnds(g.text[g.offset:next])
		g.offset = next
	}
	return g.line
}
