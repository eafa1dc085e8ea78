package tools

import (
	"encoding/json"
	"errors"
	"io"
	"regexp"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
)

// A pathRequest is the part of a GNPy service request that is traffic. Its
// field "bidirectional" is not: that says whether GNPy checks the way back, and a
// request takes both directions either way.
type pathRequest struct {
	ID          json.RawMessage `json:"request-id"` // a string or a number
	Source      string          `json:"source"`
	Destination string          `json:"destination"`
	Constraints struct {
		Bandwidth struct {
			Bits json.Number `json:"path_bandwidth"` // per second
		} `json:"te-bandwidth"`
	} `json:"path-constraints"`
}

// A gnpyReader streams a file of service requests.
type gnpyReader struct {
	*collect.Collector
	text         string
	in           *scan.Meter
	decoder      *json.Decoder
	offset, line int // a place in text, and its line
}

var jsonStart = regexp.MustCompile(`^\s*(\{\s*["}]|\[\s*[\[{\]])`)

func isGNPy(text string) bool {
	return jsonStart.MatchString(opening(text)) || strings.Contains(opening(text), `"path-request":`)
}

// readGNPy reads every list called "path-request", however it is wrapped.
func readGNPy(c *collect.Collector, text string) {
	c.Begin("GNPy service requests in bit/s", true)
	c.OrderAssumed = true
	g := gnpyReader{Collector: c, text: text, in: &scan.Meter{R: strings.NewReader(text)}, line: 1}
	g.decoder = json.NewDecoder(g.in)
	g.decoder.UseNumber()
	found, err := g.findRequests()
	switch {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		c.Stop(scan.LineAt(text, len(text)), "the JSON ends early; check that the file is whole")
	case err != nil && !strings.Contains(text, `"path-request"`) && !errors.Is(err, scan.ErrTooDeep) && !errors.Is(err, scan.ErrTooLong):
		refuseJSON(c, text)
	case err != nil:
		c.Stop(g.nextLine(), "the JSON cannot be read from here: %v; correct it, or save it again", err)
	case found:
	case strings.Contains(text, `"ringgroom.instance/`):
		c.Stop(0, "this is an instance, not traffic; give it to ringgroom solve")
	case strings.Contains(text, `"ringgroom.`):
		c.Stop(0, "this is a result of ringgroom, not traffic; give the file that it was made from")
	case strings.Contains(text, `"elements"`) && strings.Contains(text, `"connections"`):
		c.Stop(0, `this is a GNPy topology, which has no traffic; give the service requests, with their "path-request" list`)
	default:
		refuseJSON(c, text)
	}
}

// refuseJSON objects to a text that opens as JSON does, but has no requests.
func refuseJSON(c *collect.Collector, text string) {
	if !RefuseForeign(c, text) {
		c.Stop(0, "this is not a format that can be read, as the only JSON that can is GNPy's service requests; %s", giveTable)
	}
}

func (g *gnpyReader) findRequests() (found bool, err error) {
	var previous json.Token
	for depth := 0; !g.Stopped(); {
		g.in.Reset()
		token, err := g.decoder.Token()
		switch {
		case errors.Is(err, io.EOF) && depth == 0:
			return found, nil
		case err != nil:
			return found, err
		case token == json.Delim('[') || token == json.Delim('{'):
			depth++
			if depth > scan.MaxDepth {
				return found, scan.ErrTooDeep
			}
		case token == json.Delim(']') || token == json.Delim('}'):
			depth--
		}
		if previous == "path-request" && token == json.Delim('[') {
			found = true
			for !g.Stopped() && g.decoder.More() {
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
	g.in.Reset()
	line := g.nextLine()
	var request pathRequest
	err := g.decoder.Decode(&request)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		g.Fault(line, "the request has a JSON %.40s in the wrong place (%q); write it as GNPy does", wrong.Value, wrong.Field)
		return nil
	} else if err != nil {
		return err
	}
	e := collect.Entry{Line: line, Text: decimal.Double(string(request.Constraints.Bandwidth.Bits))}
	if json.Unmarshal(request.ID, &e.ID) != nil {
		e.ID = string(request.ID)
	}
	var lacks []string
	for _, field := range [][2]string{{"source", request.Source}, {"destination", request.Destination}, {"path_bandwidth", e.Text}} {
		if field[1] == "" {
			lacks = append(lacks, field[0])
		}
	}
	switch {
	case lacks != nil:
		g.FaultOf(strings.Join(lacks, " "), line, "request %.40q has no %s; give it that", e.ID, collect.QuoteAll(lacks))
	case g.How.Unit == "":
		g.Stop(line, "GNPy requests are in bit/s; say how much one circuit carries, such as 10e9 for 10 Gbit/s").Flags = "--unit 10e9"
	default:
		e.From, e.To = g.transceiver(line, request.Source), g.transceiver(line, request.Destination)
		g.AddText(e)
		if e.From != e.To {
			e.From, e.To = e.To, e.From
			g.AddText(e)
		}
	}
	return nil
}

// transceiver returns the node of a transceiver, which GNPy calls "trx NODE".
func (g *gnpyReader) transceiver(line int, name string) int {
	name = scan.Trim(name)
	if node, ok := strings.CutPrefix(name, "trx"); ok && scan.Trim(node) != node {
		name = scan.Trim(node)
	}
	return g.Node(line, name)
}

// nextLine returns the line on which the next value starts.
func (g *gnpyReader) nextLine() int {
	next := len(g.text) - len(strings.TrimLeft(g.text[g.decoder.InputOffset():], ", \t\r\n"))
	if next > g.offset {
		g.line += scan.LineEnds(g.text[g.offset:next])
		g.offset = next
	}
	return g.line
}
