package heading

import (
	"regexp"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

var (
	portWord   = regexp.MustCompile(`(?i)(^|[\s_-])(ports?|interfaces?|puertos?|portas?|porte|anschlüsse)([\s_-]|$)`)
	portFiller = regexp.MustCompile(`(?i)(^|[\s_])((number|num|no|nr)\.?[\s_]of|qty|count|total|max|tributary|installed|equipped|#)([\s_.]|$)`)
	admHeading = whole(`adm(at)?` + site + `*|standort|knoten|noeud|nœud|nodo|sitio|sito`)
)

// IsADMSite reports whether a heading may be that of the nodes in a table of ADMs.
func IsADMSite(heading string) bool {
	return IsSiteWord(heading) || admHeading.MatchString(Squash(heading))
}

// MentionsPorts reports whether a heading is like "E1 ports" or "Ports in use".
func MentionsPorts(heading string) bool { return portWord.MatchString(heading) }

// PortKind returns the kind of port that a heading such as "E1 ports", "FE/GE ports" or
// "STM-1" counts, or "" if it is no such heading. "Ports" alone are of all kinds.
func (x *Lexicon) PortKind(heading string) ring.PortKind {
	names := strings.Trim(portFiller.ReplaceAllString(portWord.ReplaceAllString(heading, " "), " "), " _-()")
	if names == "" && MentionsPorts(heading) {
		names = "all"
	}
	kinds := []string{names}
	if !x.Signal(names).Known {
		kinds = strings.FieldsFunc(names, func(c rune) bool { return c == '+' || c == '/' })
	}
	for i, name := range kinds {
		if s := x.Signal(strings.TrimSpace(name)); s.Known {
			kinds[i] = s.Rate.String()
		}
	}
	kind, _ := ring.ParsePortKind(strings.Join(kinds, "+")) // "" if it is none
	return kind
}
