package overlap

// partners is the most edges that one item adds in one pass. Fewer mean more
// passes, and more a slower matching.
const partners = 12

// An offer is a partner for an item.
type offer struct {
	at     int32 // its position
	weight int32
	gain   int32 // twice the weight, less the doubled duals
}

// beats ranks offers by gain. Among equals the nearest position wins, so that
// tied items spread their edges over different partners.
func (o offer) beats(other offer) bool {
	return o.gain > other.gain || o.gain == other.gain && o.at < other.at
}

// A shortlist holds the best offers to one item that gain anything, best first.
type shortlist struct {
	offers [partners]offer
	n      int
}

func (l *shortlist) all() []offer { return l.offers[:l.n] }

// bar returns the gain that an offer must exceed, if it stands after all so far.
func (l *shortlist) bar() int {
	if l.n < partners {
		return 0
	}
	return int(l.offers[partners-1].gain)
}

func (l *shortlist) wants(o offer) bool {
	if l.n < partners {
		return o.gain > 0
	}
	return o.beats(l.offers[partners-1])
}

func (l *shortlist) add(o offer) {
	if !l.wants(o) {
		return
	}
	l.n = min(l.n+1, partners)
	i := l.n - 1
	for ; i > 0 && o.beats(l.offers[i-1]); i-- {
		l.offers[i] = l.offers[i-1]
	}
	l.offers[i] = o
}
