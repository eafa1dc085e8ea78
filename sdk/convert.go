package sdk

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk/internal/wire"
)

// This file converts between the SDK's types and the protocol's messages. An
// encoded message shares no memory with its source, and decoding accepts any
// message: what it says is judged elsewhere.

// convert returns f of each item, or nil if there are none.
func convert[A, B any](items []A, f func(A) B) []B {
	if len(items) == 0 {
		return nil
	}
	converted := make([]B, len(items))
	for i, item := range items {
		converted[i] = f(item)
	}
	return converted
}

// text makes a string fit for protobuf, which refuses invalid UTF-8.
func text(s string) string { return strings.ToValidUTF8(s, "\uFFFD") }

func encodeDescription(d Description) *wire.Description {
	c := d.Accepts
	return &wire.Description{
		Name: d.Name, Summary: text(d.Summary), Guarantee: text(d.Guarantee), Packed: true,
		Accepts: &wire.Capabilities{
			Restricted: c.Restricted, Sizes: c.Sizes, Routes: c.Routes,
			MaxGroups: c.MaxGroups, MaxElements: c.MaxElements,
			Scattered: c.Scattered, Blocks: c.Blocks, Existing: c.Existing, Hubs: c.Hubs,
			Quotas: c.Quotas, Fixed: c.Fixed, WholeRing: c.WholeRing,
			PowerOfTwo: c.PowerOfTwo, MinG: int64(c.MinG), MaxG: int64(c.MaxG),
			MaxSets: int64(c.MaxSets), MaxCopies: int64(c.MaxCopies), MaxUniverse: int64(c.MaxUniverse),
		},
		Options: convert(d.Options, func(o Option) *wire.Option {
			return &wire.Option{
				Name: o.Name, Summary: text(o.Summary), DefaultValue: encodeValue(o.Default),
				Min: o.Min, Max: o.Max, Choices: convert(o.Choices, text),
			}
		}),
	}
}

func decodeDescription(d *wire.Description) Description {
	c := d.GetAccepts()
	return Description{
		Name: d.GetName(), Summary: d.GetSummary(), Guarantee: d.GetGuarantee(),
		Accepts: Capabilities{
			Restricted: c.GetRestricted(), Sizes: c.GetSizes(), Routes: c.GetRoutes(),
			MaxGroups: c.GetMaxGroups(), MaxElements: c.GetMaxElements(),
			Scattered: c.GetScattered(), Blocks: c.GetBlocks(), Existing: c.GetExisting(), Hubs: c.GetHubs(),
			Quotas: c.GetQuotas(), Fixed: c.GetFixed(), WholeRing: c.GetWholeRing(),
			PowerOfTwo: c.GetPowerOfTwo(), MinG: int(c.GetMinG()), MaxG: int(c.GetMaxG()),
			MaxSets: int(c.GetMaxSets()), MaxCopies: int(c.GetMaxCopies()), MaxUniverse: int(c.GetMaxUniverse()),
		},
		Options: convert(d.GetOptions(), func(o *wire.Option) Option {
			return Option{
				Name: o.GetName(), Summary: o.GetSummary(), Default: decodeValue(o.GetDefaultValue()),
				Min: o.GetMin(), Max: o.GetMax(), Choices: o.GetChoices(),
			}
		}),
	}
}

func encodeValue(value any) *wire.Value {
	var w wire.Value
	switch v := value.(type) {
	case int:
		w.Kind = &wire.Value_IntValue{IntValue: int64(v)}
	case float64:
		w.Kind = &wire.Value_FloatValue{FloatValue: v}
	case bool:
		w.Kind = &wire.Value_BoolValue{BoolValue: v}
	case string:
		w.Kind = &wire.Value_StringValue{StringValue: text(v)}
	}
	return &w
}

func decodeValue(w *wire.Value) any {
	switch v := w.GetKind().(type) {
	case *wire.Value_IntValue:
		return int(v.IntValue)
	case *wire.Value_FloatValue:
		return v.FloatValue
	case *wire.Value_BoolValue:
		return v.BoolValue
	case *wire.Value_StringValue:
		return v.StringValue
	}
	return nil
}

func encodeProblem(r *Request, packed bool) *wire.Problem {
	p := &wire.Problem{
		Instance: encodeInstance(r.Instance, packed), Seed: r.Seed, Threads: int64(max(r.Threads, 1)),
		TimeLimitNs: int64(r.TimeLimit), Options: map[string]*wire.Value{},
	}
	for name, value := range r.Options {
		p.Options[name] = encodeValue(value)
	}
	return p
}

func decodeProblem(p *wire.Problem) *Request {
	r := &Request{
		Instance: decodeInstance(p.GetInstance()), Seed: p.GetSeed(), Threads: int(p.GetThreads()),
		TimeLimit: time.Duration(p.GetTimeLimitNs()), Options: Options{},
	}
	for name, value := range p.GetOptions() {
		r.Options[name] = decodeValue(value)
	}
	return r
}

// numbers converts whole numbers to another width.
func numbers[B, A int | int32 | int64](items []A) []B {
	return convert(items, func(n A) B { return B(n) })
}

// optional returns f of what p points to, or nil if it is nil.
func optional[A, B any](p *A, f func(*A) *B) *B {
	if p == nil {
		return nil
	}
	return f(p)
}

// optionalNumber converts a whole number that may be absent to another width.
func optionalNumber[B, A int | int64](p *A) *B {
	return optional(p, func(n *A) *B { return new(B(*n)) })
}

func encodeInstance(in *ringmodel.Instance, packed bool) *wire.Instance {
	w := &wire.Instance{
		Universe: int64(in.Universe), G: int64(in.G),
		Restricted: in.Restricted, MaxGroups: int64(in.MaxGroups), MaxElements: int64(in.MaxElements),
		Block: int64(in.Block), Existing: optional(in.Existing, encodeExisting), Hubs: numbers[int32](in.Hubs),
		MaxSwitched: optionalNumber[int64](in.MaxSwitched),
		Quotas: convert(in.Quotas, func(q ringmodel.Quota) *wire.Quota {
			return &wire.Quota{Capacity: int64(q.Capacity), Element: optionalNumber[int64](q.Element)}
		}),
	}
	if packed && packable(in.Sets) {
		w.PackedSets = packSets(in.Sets)
	} else {
		w.Sets = convert(in.Sets, encodeSet)
	}
	return w
}

func decodeInstance(w *wire.Instance) *ringmodel.Instance {
	if w == nil {
		w = new(wire.Instance)
	}
	in := &ringmodel.Instance{
		Universe: int(w.GetUniverse()), G: int(w.GetG()), Sets: convert(w.GetSets(), decodeSet),
		Limits: ringmodel.Limits{
			Restricted: w.GetRestricted(), MaxGroups: int(w.GetMaxGroups()), MaxElements: int(w.GetMaxElements()),
		},
		Block: int(w.GetBlock()), Existing: optional(w.GetExisting(), decodeExisting), Hubs: numbers[int](w.GetHubs()),
		MaxSwitched: optionalNumber[int](w.MaxSwitched),
		Quotas: convert(w.GetQuotas(), func(q *wire.Quota) ringmodel.Quota {
			return ringmodel.Quota{Capacity: int(q.GetCapacity()), Element: optionalNumber[int](cmp.Or(q, new(wire.Quota)).Element)}
		}),
	}
	if len(w.GetPackedSets()) > 0 {
		in.Sets = unpackSets(w.GetPackedSets())
	}
	return in
}

func encodeSet(s ringmodel.Set) *wire.Set {
	return &wire.Set{
		Elements: numbers[int32](s.Elements), Count: int64(s.Count), Size: int64(s.Size), Parts: int64(s.Parts),
		Quotas: numbers[int32](s.Quotas), Fixed: s.Fixed, Unswitched: s.Unswitched,
		Routes: convert(s.Routes, func(r ringmodel.Route) *wire.Route {
			return &wire.Route{Start: int64(r.Start), Length: int64(r.Length)}
		}),
	}
}

func decodeSet(s *wire.Set) ringmodel.Set {
	return ringmodel.Set{
		Elements: numbers[int](s.GetElements()), Count: int(s.GetCount()), Size: int(s.GetSize()), Parts: int(s.GetParts()),
		Quotas: numbers[int](s.GetQuotas()), Fixed: s.GetFixed(), Unswitched: s.GetUnswitched(),
		Routes: convert(s.GetRoutes(), func(r *wire.Route) ringmodel.Route {
			return ringmodel.Route{Start: int(r.GetStart()), Length: int(r.GetLength())}
		}),
	}
}

func encodeExisting(e *ringmodel.Existing) *wire.Existing {
	return &wire.Existing{
		MaxMoves: int64(e.MaxMoves), Retire: e.Retire,
		Groups: convert(e.Groups, func(g ringmodel.ExistingGroup) *wire.ExistingGroup {
			return &wire.ExistingGroup{
				Elements: numbers[int32](g.Elements), Members: convert(g.Members, encodeMember),
				Overrides: convert(g.Overrides, func(o ringmodel.Override) *wire.Override {
					return &wire.Override{Quota: int64(o.Quota), Capacity: int64(o.Capacity)}
				}),
			}
		}),
	}
}

func decodeExisting(e *wire.Existing) *ringmodel.Existing {
	return &ringmodel.Existing{
		MaxMoves: int(e.GetMaxMoves()), Retire: e.GetRetire(),
		Groups: convert(e.GetGroups(), func(g *wire.ExistingGroup) ringmodel.ExistingGroup {
			return ringmodel.ExistingGroup{
				Elements: numbers[int](g.GetElements()), Members: convert(g.GetMembers(), decodeMember),
				Overrides: convert(g.GetOverrides(), func(o *wire.Override) ringmodel.Override {
					return ringmodel.Override{Quota: int(o.GetQuota()), Capacity: int(o.GetCapacity())}
				}),
			}
		}),
	}
}

func encodeMember(m ringmodel.Member) *wire.Member {
	return &wire.Member{
		Set: int64(m.Set), Count: int64(m.Count), Slot: int64(m.Slot), Route: int64(m.Route),
		Scatter: numbers[int64](m.Scatter.All()), LegEnd: int64(m.Leg.End), LegHub: int64(m.Leg.Hub), Pair: int64(m.Pair),
	}
}

func decodeMember(m *wire.Member) ringmodel.Member {
	return ringmodel.Member{
		Set: int(m.GetSet()), Count: int(m.GetCount()), Slot: int(m.GetSlot()), Route: int(m.GetRoute()),
		Scatter: ringmodel.SlotsOf(numbers[int](m.GetScatter())...),
		Leg:     ringmodel.Leg{End: int(m.GetLegEnd()), Hub: int(m.GetLegHub())},
		Pair:    int(m.GetPair()),
	}
}

func encodeResult(r Result, packed bool) *wire.Result {
	w := &wire.Result{LowerBound: int64(r.LowerBound), Ratio: r.Ratio}
	if packed {
		w.PackedGroups = packGroups(r.Groups)
	} else {
		w.Groups = convert(r.Groups, func(group ringmodel.Group) *wire.Group {
			return &wire.Group{Members: convert(group, encodeMember)}
		})
	}
	return w
}

func decodeResult(w *wire.Result) Result {
	r := Result{
		LowerBound: int(w.GetLowerBound()), Ratio: w.GetRatio(),
		Groups: convert(w.GetGroups(), func(group *wire.Group) ringmodel.Group { return convert(group.GetMembers(), decodeMember) }),
	}
	if len(w.GetPackedGroups()) > 0 {
		r.Groups = unpackGroups(w.GetPackedGroups())
	}
	return r
}

// failureKinds is indexed by the protocol's kind of failure.
var failureKinds = []error{
	wire.Failure_KIND_UNSUPPORTED: ErrUnsupported,
	wire.Failure_KIND_INFEASIBLE:  ErrInfeasible,
	wire.Failure_KIND_NOT_FOUND:   ErrNotFound,
}

func encodeFailure(err error) *wire.Failure {
	kind := slices.IndexFunc(failureKinds, func(kind error) bool { return errors.Is(err, kind) })
	return &wire.Failure{Kind: wire.Failure_Kind(max(kind, 0)), Message: text(err.Error())}
}

func decodeFailure(w *wire.Failure) error {
	f := &failure{message: w.GetMessage()}
	if kind := int(w.GetKind()); 0 <= kind && kind < len(failureKinds) {
		f.kind = failureKinds[kind]
	}
	return f
}

// A failure is an error of a plugin's Solve, on the host's side.
type failure struct {
	kind    error // nil, or one of failureKinds
	message string
}

func (f *failure) Error() string { return f.message }
func (f *failure) Unwrap() error { return f.kind }
