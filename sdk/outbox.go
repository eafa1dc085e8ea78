package sdk

import (
	"sync"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/ringgroom/ringgroom/sdk/internal/wire"
)

const (
	// receiptTimeout caps the wait for the host to receive the first result.
	receiptTimeout = 100 * time.Millisecond
	// After sending a result, an outbox rests for at least minRest, and for
	// restFactor times as long as the sending took. So streaming takes a small
	// share of the processor however large and frequent the results are.
	minRest    = 10 * time.Millisecond
	restFactor = 10
)

// An outbox streams results without holding up the algorithm. It has room for
// one, which a newer result replaces.
type outbox struct {
	send     func(*wire.SolveReply) error
	packed   bool
	last     *wire.Result // the last that was sent
	received func()       // to be called when the host has the first result
	receipt  chan struct{}
	closing  chan struct{}
	sender   sync.WaitGroup

	mu      sync.Mutex
	waiting chan *wire.Result
	bound   int64 // the highest of any result, sent or replaced
	posted  bool
	closed  bool
}

func newOutbox(send func(*wire.SolveReply) error, packed bool) *outbox {
	o := &outbox{send: send, packed: packed, receipt: make(chan struct{}), closing: make(chan struct{}), waiting: make(chan *wire.Result, 1)}
	o.received = sync.OnceFunc(func() { close(o.receipt) })
	o.sender.Go(o.run)
	return o
}

func (o *outbox) run() {
	for result := range o.waiting {
		start := time.Now()
		_ = o.sendResult(result) // a broken stream also ends the solve
		select {
		case <-time.After(max(minRest, restFactor*time.Since(start))):
		case <-o.closing:
		}
	}
}

// sendResult spares the host from checking one result twice in a row.
func (o *outbox) sendResult(result *wire.Result) error {
	if proto.Equal(result, o.last) {
		return nil
	}
	o.last = result
	return o.send(&wire.SolveReply{Kind: &wire.SolveReply_Result{Result: result}})
}

// post queues a copy of the result. gRPC sends in the background, so only the
// host's receipt shows that the first one would outlive this process.
func (o *outbox) post(result Result) {
	encoded := encodeResult(result, o.packed)
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.closed {
		return
	}
	o.replace(encoded)
	if !o.posted {
		o.posted = true
		select {
		case <-o.receipt:
		case <-time.After(receiptTimeout):
		}
	}
}

// replace makes result the one that waits. The caller holds the lock.
func (o *outbox) replace(result *wire.Result) {
	o.bound = max(o.bound, result.LowerBound)
	result.LowerBound = o.bound
	select {
	case <-o.waiting:
	default:
	}
	o.waiting <- result
}

// flush sends the result that waits, if any, and takes no more. It reports
// whether any was ever posted.
func (o *outbox) flush() bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.closed = true
	close(o.closing)
	close(o.waiting)
	o.sender.Wait()
	return o.posted
}

// closeWith sends the last result. The one that waits goes first, since an
// algorithm may end on a worse result than its best.
func (o *outbox) closeWith(last Result) error {
	o.flush()
	return o.sendResult(encodeResult(last, o.packed))
}
