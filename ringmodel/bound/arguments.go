package bound

import "github.com/ringgroom/ringgroom/ringmodel"

// An argument is a way to prove a bound. Later ones are harder to follow.
type argument int

const (
	byNodeCount argument = iota
	byComponents
	byDensity
	bySpans
	byRounding
	byRetiring
	byStranded
	byOverflow
	byOverlap
	bySetCover
	byPricing // the same LP, with columns for existing groups and legs
	byBranching
	byLayouts
)

// The features that an argument may ignore, since they only forbid some solutions.
// Scattered copies are among them because no argument relies on alignment.
const (
	narrowing = ringmodel.FeatureSizes | ringmodel.FeatureRestricted | ringmodel.FeatureMaxGroups |
		ringmodel.FeatureMaxElements | ringmodel.FeatureScattered | ringmodel.FeatureBlocks | quotas | ringmodel.FeatureFixed
	quotas    = ringmodel.FeatureQuotas
	wholeRing = ringmodel.FeatureWholeRing
	routes    = ringmodel.FeatureRoutes | wholeRing // the relaxation turns a whole ring into two routes
	existing  = ringmodel.FeatureExisting
	hubs      = ringmodel.FeatureHubs
)

// arguments says which features each argument needs, and which others it is true
// with. It is tried on no other instance, so a new feature starts with a bound of 0.
var arguments = [...]struct {
	name           string
	needs, handles ringmodel.Features
}{
	byNodeCount:  {"node count", 0, narrowing | routes | existing | hubs},
	byComponents: {"connected components", 0, narrowing | routes | existing | hubs},
	byDensity:    {"density", 0, narrowing | existing | hubs},
	bySpans:      {"span capacity", ringmodel.FeatureRoutes, narrowing | routes | existing | hubs},
	byRounding:   {"bin packing", 0, narrowing | routes | existing | hubs},
	byRetiring:   {"move budget", existing, narrowing | routes | hubs},
	byStranded:   {"stranded demands", existing, narrowing | routes},
	byOverflow:   {"spare capacity", existing, narrowing | routes | hubs},
	byOverlap:    {"overlap", 0, narrowing | existing},
	bySetCover:   {"set-cover LP", 0, narrowing | routes | existing},
	byPricing:    {"set-cover LP", 0, narrowing | routes | existing | hubs},
	byBranching:  {"branch and price", 0, narrowing | routes | existing | hubs},
	byLayouts:    {"exhaustive search", 0, narrowing | routes},
}

// holds reports whether the argument is true of an instance with some features.
func (a argument) holds(f ringmodel.Features) bool {
	needs := arguments[a].needs
	return f.Has(needs) && (needs | arguments[a].handles).Has(f)
}

// A proof is a bound with its argument.
type proof struct {
	value int
	by    argument
}

// try runs an argument if it holds, and takes its value if that is stronger.
func (p *proof) try(by argument, f ringmodel.Features, value func() int) {
	if by.holds(f) {
		p.raise(proof{value(), by})
	}
}

func (p *proof) raise(q proof) {
	if q.value > p.value {
		*p = q
	}
}

func (p proof) bound() Bound { return Bound{p.value, arguments[p.by].name} }
