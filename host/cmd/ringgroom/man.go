package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
)

var manCommand = &command{
	name:     "man",
	summary:  "write the man page",
	help:     `Write the man page, which holds the help of every command, in roff.`,
	examples: `ringgroom man | man -l -`,
	define: func(*flags.Set) func(*call) error {
		return func(c *call) error { return printText(manPage(c.root)) }
	},
}

// manPage returns the page in the macros of man(7). It names no date or build, so
// that one source gives one page.
func manPage(root *command) string {
	page := &roff{described: map[string]bool{}}
	page.raw(`.TH RINGGROOM 1 "" "ringgroom" "User Commands"`)
	page.raw(".nh\n.ad l\n.SH NAME")
	page.text(root.name + " - " + root.summary)
	page.raw(".SH SYNOPSIS")
	page.text(root.synopsis(root.name))
	page.raw(".SH DESCRIPTION")
	page.describe(root)
	page.raw(".SH COMMANDS")
	root.walk(root.name, func(cmd *command, path string) {
		if cmd != root {
			page.raw(`.SS "` + escapeRoff(cmd.synopsis(path)) + `"`)
			page.describe(cmd)
		}
	})
	page.raw(`.SH "EXIT STATUS"`)
	for _, code := range slices.Sorted(maps.Keys(exitMeanings)) {
		page.item(fmt.Sprintf(`\fB%d\fR`, code), exitMeanings[code])
	}
	page.raw(".SH ENVIRONMENT")
	page.item(`\fBRINGGROOM_PLUGIN_PATH\fR`, "Directories of external plugins, separated as in PATH.")
	page.item(`\fBRINGGROOM_ATTACH\fR`, "NAME=ADDRESS of a plugin that is already running, as its --debug prints it.")
	return page.String()
}

// A roff is a man page being written.
type roff struct {
	strings.Builder
	described map[string]bool // the sections of flags so far
}

var escapeRoff = strings.NewReplacer(`\`, `\e`, `-`, `\-`, `"`, `\(dq`, `'`, `\(aq`, `~`, `\(ti`, `^`, `\(ha`).Replace

func (r *roff) raw(line string) { r.WriteString(line + "\n") }

// text writes lines that are not to be taken for requests. An empty one starts a paragraph.
func (r *roff) text(text string) {
	for line := range strings.SplitSeq(text, "\n") {
		if line == "" {
			r.raw(".PP")
		} else {
			r.raw(`\&` + escapeRoff(line))
		}
	}
}

func (r *roff) item(tag, text string) {
	r.raw(".TP\n" + tag)
	r.text(text)
}

func (r *roff) describe(cmd *command) {
	r.text(cmd.help)
	r.raw(".PP\n.RS 2\n.nf")
	r.text(cmd.examples)
	r.raw(".fi\n.RE")
	if cmd.define == nil {
		for _, sub := range cmd.subcommands {
			r.item(`\fB`+escapeRoff(sub.name)+`\fR`, sub.summary)
		}
		return
	}
	fs := flags.New()
	cmd.define(fs)
	for _, section := range fs.Sections() {
		r.flagSection(section)
	}
}

// flagSection describes some flags, or only names them if the page has done so already.
func (r *roff) flagSection(section flags.Section) {
	var items roff
	var names []string
	for _, f := range section.Flags {
		spellings, value, usage := flags.Describe(f)
		tag := `\fB` + escapeRoff(strings.Join(spellings, ", ")) + `\fR`
		if value != "" {
			tag += ` \fI` + escapeRoff(value) + `\fR`
		}
		items.item(tag, usage)
		names = append(names, f.Name)
	}
	r.raw(".PP")
	if r.described[items.String()] && len(names) > 2 {
		r.text(section.Title + ", as above: " + flags.SpellAll(names))
		return
	}
	r.described[items.String()] = true
	r.text(section.Title + ":")
	r.WriteString(items.String())
}
