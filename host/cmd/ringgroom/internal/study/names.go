package study

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/ringgroom/ringgroom/host/internal/safe"
)

const maxNameBytes = 240 // with ".json", within the 255 of most file systems

var windowsDevice = regexp.MustCompile(`(?i)^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)`)

// nameFault returns why a name cannot be that of a plan's file, or "". The
// rules are the same on every system, since studies and their results travel.
func nameFault(name string) string {
	switch folded := foldName(name); {
	case name == "":
		return "the row has no name; give it one"
	case strings.ContainsAny(name, `/\`):
		return fmt.Sprintf("the name %.60q is a path, and a plan must stay in the output directory; drop the slashes", name)
	case strings.ContainsAny(name, `:*?"<>|`), strings.ContainsFunc(name, safe.Active):
		return fmt.Sprintf(`the name %.60q cannot be a file's; leave out control characters and : * ? " < > |`, name)
	case strings.HasPrefix(name, "."):
		return fmt.Sprintf("the name %.60q starts with a dot; drop it", name)
	case folded == "summary", folded == summaryFile, windowsDevice.MatchString(name):
		return fmt.Sprintf("the name %.60q is reserved; choose another", name)
	case len(name) > maxNameBytes:
		return fmt.Sprintf("the name %.60q... is longer than %d bytes; shorten it", name, maxNameBytes)
	}
	return ""
}

// foldName returns what two names share if some file system takes them for one.
func foldName(name string) string { return cases.Fold().String(norm.NFD.String(name)) }

// expandedName names one of the plans of a row by the choices that set it
// apart, as in metro_line=OC-48_ring=upsr. They are sorted, so a plan keeps its
// name when columns move or a cell gains a further choice.
func expandedName(name string, choices []Cell) string {
	parts := make([]string, len(choices))
	for i, c := range choices {
		parts[i] = "_" + c.Column + "=" + nameable(c.Value)
	}
	slices.Sort(parts)
	return name + strings.Join(parts, "")
}

// nameable returns a short form of a value that can be part of a file's name.
func nameable(value string) string {
	if value == "" {
		return "default"
	}
	runes := []rune(value)
	for i, r := range runes {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("._=+", r) {
			runes[i] = '-'
		}
	}
	if len(runes) > 40 {
		sum := sha256.Sum256([]byte(value))
		return fmt.Sprintf("%s-%x", string(runes[:30]), sum[:4])
	}
	return string(runes)
}
