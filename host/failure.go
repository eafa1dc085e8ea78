package host

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/ringgroom/ringgroom/sdk"
)

// This file explains a run that has no result, and says what to try.

func (r *run) unsupported(reason phrase) error {
	able := func(c sdk.Capabilities) bool { return c.Mismatch(r.forms(c)[0].Instance) == nil }
	return &UnsupportedError{Algorithm: r.name, Reason: reason.text, Flags: reason.flags, Alternative: r.host.alternative(r.source.Name, able)}
}

// emptyHanded explains a solve that ended with err and no result. It is exact if
// the plugin had the user's own problem.
func (r *run) emptyHanded(err error, exact bool) error {
	outOfTime := !r.deadline.IsZero() && !time.Now().Before(r.deadline)
	switch noun := r.words.result(); {
	case errors.Is(err, sdk.ErrUnsupported):
		return r.unsupported(phrase{text: "declines: " + cmp.Or(remark(err, sdk.ErrUnsupported), "it gives no reason")})
	case errors.Is(err, sdk.ErrInfeasible) && !exact:
		return r.notFound("it was given a narrower problem")
	case errors.Is(err, sdk.ErrInfeasible) && r.source.Builtin():
		return &NoPlanError{Proved: true, Reason: fmt.Sprintf("no %s exists within %s, as %s proved; raise a limit", noun, r.words.limits(r.in), r.name)}
	case errors.Is(err, sdk.ErrInfeasible):
		return r.unproved(fmt.Sprintf("%s claims that no %s exists within %s, which is not proved", r.name, noun, r.words.limits(r.in)))
	case errors.Is(err, sdk.ErrNotFound) && outOfTime:
		return &NoPlanError{
			Reason: fmt.Sprintf("%s found no %s in the time, which is not proved impossible; raise the time limit", r.name, noun),
			Flags:  "--time-limit",
		}
	case errors.Is(err, sdk.ErrNotFound):
		return r.notFound(remark(err, sdk.ErrNotFound))
	}
	return &PluginError{r.name, err}
}

// notFound is the error for limits that were not met, with an aside unless that is "".
func (r *run) notFound(aside string) error {
	if aside != "" {
		aside = " (" + aside + ")"
	}
	return r.unproved(fmt.Sprintf("%s found no %s within %s%s, which is not proved impossible", r.name, r.words.result(), r.words.limits(r.in), aside))
}

// unproved is the error for limits that are neither met nor proved impossible.
func (r *run) unproved(reason string) error {
	err := &NoPlanError{Reason: reason + "; raise a limit"}
	able := func(c sdk.Capabilities) bool { return c.Mismatch(r.in) == nil }
	if other := r.host.alternative(r.source.Name, able); other != "" {
		err.Reason, err.Flags = err.Reason+", or try "+other, "--algorithm "+other
	}
	return err
}

// remark returns a plugin's own words for a failure of a known kind. The protocol
// carries the kind apart, but a Go plugin's message starts with it too.
func remark(err, kind error) string {
	return strings.Trim(strings.TrimPrefix(err.Error(), kind.Error()), ": ")
}
