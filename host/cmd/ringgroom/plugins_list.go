package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/internal/safe"
	"github.com/ringgroom/ringgroom/host/report"
	"github.com/ringgroom/ringgroom/sdk"
)

var pluginsListCommand = &command{
	name:     "list",
	operands: "[NAME]",
	summary:  "list the algorithms, or describe one",
	help: `List every algorithm that --algorithm can name. With a NAME, show where that one
comes from, what it guarantees, what it takes and its options.`,
	examples: `ringgroom plugins list
ringgroom plugins list iterative
ringgroom plugins list --plugin-dir bin --format json`,
	define: func(fs *flags.Set) func(*call) error {
		dirs, v := pluginFlags(fs)
		to := destinationFlags(fs, report.Text, report.JSON)
		return func(c *call) error { return listPlugins(c, v.newHost(c, *dirs), to) }
	},
}

func listPlugins(c *call, h *host.Host, to *destination) error {
	if err := to.open(); err != nil {
		return err
	}
	var (
		plugins []host.Plugin
		err     error
	)
	write := writePluginTable
	if len(c.operands) == 0 {
		plugins, err = h.Plugins(c.ctx)
	} else {
		var p host.Plugin
		p, err = h.Plugin(c.ctx, c.operands[0])
		plugins, err, write = []host.Plugin{p}, cmp.Or(err, p.Err), writePluginDetails
	}
	if err != nil {
		return err
	}
	if to.format == report.JSON {
		write = writePluginJSON
	}
	return to.Write(func(w io.Writer) error { return write(w, plugins) })
}

func writePluginTable(w io.Writer, plugins []host.Plugin) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "Name\tOrigin\tSummary")
	for _, p := range plugins {
		name, summary := p.Name, p.Summary
		if name == host.DefaultAlgorithm {
			name += " (default)"
		}
		if p.Err != nil {
			summary = "BROKEN: " + p.Err.Error()
		}
		fmt.Fprintf(table, "%s\t%s\t%s\n", name, pluginOrigin(p, "external"), summary)
	}
	fmt.Fprintln(table, "\nRun \"ringgroom plugins list NAME\" for a plugin's guarantee and options.")
	return table.Flush()
}

// pluginOrigin says where a plugin comes from, with the given words for an executable.
func pluginOrigin(p host.Plugin, executable string) string {
	origin := executable
	switch {
	case p.Builtin:
		return "built in"
	case p.Path == "":
		origin = "attached"
	}
	if p.Overrides {
		origin += ", overrides the built-in"
	}
	return origin
}

func writePluginDetails(w io.Writer, plugins []host.Plugin) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, p := range plugins {
		fmt.Fprintf(table, "%s: %s\n\n", p.Name, p.Summary)
		fmt.Fprintf(table, "Origin\t%s\n", pluginOrigin(p, safe.Terminal(p.Path)))
		fmt.Fprintf(table, "Guarantee\t%s\n", cmp.Or(p.Guarantee, "none"))
		fmt.Fprintf(table, "Takes\t%s\n", pluginSizes(p.Accepts))
		fmt.Fprintf(table, "Handles\t%s\n", pluginExtensions(p.Accepts))
		if len(p.Options) == 0 {
			fmt.Fprintln(table, "Options\tnone")
			continue
		}
		fmt.Fprintln(table, "\nOptions, as --option NAME=VALUE:")
		for _, o := range p.Options {
			fmt.Fprintf(table, "  %s\t%s\n", o.Name, o.Summary)
			fmt.Fprintf(table, "  \t%s\n", safe.Terminal(fmt.Sprintf("%s; default %#v", o.Values(), o.Default)))
		}
	}
	return table.Flush()
}

// A phraseList is those of some phrases that apply.
type phraseList []string

func (l *phraseList) add(applies bool, format string, args ...any) {
	if applies {
		*l = append(*l, fmt.Sprintf(format, args...))
	}
}

func pluginSizes(c sdk.Capabilities) string {
	var l phraseList
	exact := c.MinG > 0 && c.MinG == c.MaxG
	l.add(exact, "g = %d", c.MinG)
	l.add(!exact && c.PowerOfTwo, "g a power of two")
	l.add(!exact && c.MinG > 0, "g at least %d", c.MinG)
	l.add(!exact && c.MaxG > 0, "g at most %d", c.MaxG)
	l.add(len(l) == 0, "any g")
	l.add(c.MaxSets > 0, "at most %d sets (distinct demands)", c.MaxSets)
	l.add(c.MaxCopies > 0, "at most %d copies (circuits)", c.MaxCopies)
	l.add(c.MaxUniverse > 0, "at most %d elements (nodes)", c.MaxUniverse)
	return strings.Join(l, ", ")
}

func pluginExtensions(c sdk.Capabilities) string {
	var l phraseList
	l.add(c.Sizes, "sizes (mixed rates)")
	l.add(c.Routes, "routes")
	l.add(c.Restricted, "--restricted")
	l.add(c.MaxGroups, "--max-wavelengths")
	l.add(c.MaxElements, "--max-nodes-per-wavelength")
	l.add(c.Scattered, "virtual concatenation")
	l.add(c.Blocks, "VT groups (E1 with DS1)")
	l.add(c.Existing, "--from")
	l.add(c.Hubs, "--hub")
	l.add(len(l) == 0, "plain instances only")
	return strings.Join(l, ", ")
}

func writePluginJSON(w io.Writer, plugins []host.Plugin) error {
	type entry struct {
		sdk.Description
		Builtin   bool   `json:"builtin"`
		Path      string `json:"path,omitempty"`
		Overrides bool   `json:"overrides,omitempty"`
		Error     string `json:"error,omitempty"`
	}
	entries := make([]entry, len(plugins))
	for i, p := range plugins {
		entries[i] = entry{Description: p.Description, Builtin: p.Builtin, Path: p.Path, Overrides: p.Overrides}
		if p.Err != nil {
			entries[i].Error = p.Err.Error()
		}
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(map[string]any{"format": "ringgroom.plugins/1", "plugins": entries})
}
