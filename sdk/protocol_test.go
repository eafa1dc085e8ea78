package sdk

import (
	"context"
	"errors"
	"fmt"
	"net"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/test/bufconn"
	"google.golang.org/protobuf/proto"
	"pgregory.net/rapid"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk/internal/wire"
)

type solveFunc func(context.Context, *Request) (Result, error)

func (solveFunc) Describe() Description { return Description{Name: "test"} }

func (f solveFunc) Solve(ctx context.Context, req *Request) (Result, error) { return f(ctx, req) }

// connect returns a client of the algorithm, through gRPC in memory.
func connect(t *testing.T, algorithm solveFunc) *Client {
	listener, registrar := bufconn.Listen(1<<16), grpc.NewServer()
	wire.RegisterAlgorithmServer(registrar, &server{algorithm: algorithm, connected: func() {}})
	go registrar.Serve(listener) //nolint:errcheck // it fails only when stopped
	t.Cleanup(registrar.Stop)
	conn, err := grpc.NewClient("passthrough:///memory", grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithContextDialer(func(ctx context.Context, _ string) (net.Conn, error) { return listener.DialContext(ctx) }))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	return NewClient(conn)
}

func request() *Request { return &Request{Instance: &ringmodel.Instance{G: 1}} }

// Values are drawn by reflection, so a field that is added and not converted fails.
func TestConversionsLoseNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		same := func(before, after any) {
			if diff := cmp.Diff(before, after, cmpopts.EquateEmpty(), cmpopts.IgnoreFields(Request{}, "OnImprove")); diff != "" {
				t.Fatal(diff)
			}
		}
		value := rapid.OneOf(rapid.Int().AsAny(), rapid.Float64().AsAny(), rapid.Bool().AsAny(), rapid.String().AsAny())

		in := rapid.Make[ringmodel.Instance]().Draw(t, "instance")
		lists := [][]int{in.Hubs}
		for _, set := range in.Sets {
			lists = append(lists, set.Elements, set.Quotas)
		}
		if in.Existing != nil {
			for _, group := range in.Existing.Groups {
				lists = append(lists, group.Elements)
			}
		}
		for _, elements := range lists {
			for i := range elements {
				elements[i] %= ringmodel.MaxUniverse
			}
		}
		req := &Request{
			Instance: &in, Seed: rapid.Uint64().Draw(t, "seed"), Threads: 3, TimeLimit: time.Minute,
			Options: rapid.MapOf(rapid.String(), value).Draw(t, "options"),
		}
		packed := rapid.Bool().Draw(t, "packed")
		same(req, decodeProblem(encodeProblem(req, packed)))

		result := rapid.Make[Result]().Draw(t, "result")
		result.Groups = append(result.Groups, ringmodel.Group{{Scatter: ringmodel.SlotsOf(rapid.SliceOf(rapid.Int()).Draw(t, "scatter")...)}})
		same(result, decodeResult(encodeResult(result, packed)))

		d := Description{"name", "summary", "guarantee", rapid.Make[Capabilities]().Draw(t, "accepts"), []Option{
			{"option", "what for", value.Draw(t, "default"), 1, 2, []string{"a"}},
		}}
		same(d, decodeDescription(encodeDescription(d)))
	})
}

func TestStreamingKeepsTheFirstAndTheBest(t *testing.T) {
	const posts = 100_000
	client := connect(t, func(_ context.Context, req *Request) (Result, error) {
		groups := []ringmodel.Group{{{}}}
		for i := 1; i <= posts; i++ {
			groups[0][0].Count = i // reused, as the contract allows
			result := Result{Groups: groups}
			if i == 3 {
				result.LowerBound = 21 // it must outlast the result that brings it
			}
			req.Improve(result)
		}
		groups[0][0].Count = -1
		return Result{}, errors.New("then a \xff fault")
	})
	var got []Result
	req := request()
	req.OnImprove = func(r Result) { got = append(got, r) }
	if _, err := client.Solve(t.Context(), req); err == nil || err.Error() != "then a \uFFFD fault" {
		t.Errorf("got the error %v", err)
	}
	first, last := got[0], got[len(got)-1]
	if first.Groups[0][0].Count != 1 || last.Groups[0][0].Count != posts || last.LowerBound != 21 || len(got) > posts/10 {
		t.Errorf("got %d results, from %v to %v", len(got), first, last)
	}
}

func TestFailuresKeepTheirKind(t *testing.T) {
	for _, kind := range []error{ErrUnsupported, ErrInfeasible, ErrNotFound} {
		sent := fmt.Errorf("%w: because", kind)
		_, err := connect(t, func(context.Context, *Request) (Result, error) { return Result{}, sent }).Solve(t.Context(), request())
		if !errors.Is(err, kind) || err.Error() != sent.Error() {
			t.Errorf("sent %v, got %v", sent, err)
		}
	}
}

func TestWaitingForTheBoundNeverHangs(t *testing.T) {
	client := connect(t, func(_ context.Context, req *Request) (Result, error) {
		value := <-req.Bound
		return Result{LowerBound: value + <-req.Bound}, nil // it is closed after the first
	})
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	ready, never := make(chan int, 1), make(chan int)
	ready <- 5
	for name, c := range map[string]struct {
		ctx   context.Context
		bound chan int
		limit time.Duration
		want  int
	}{
		"sent":        {t.Context(), ready, 0, 5},
		"none":        {t.Context(), nil, 0, 0},
		"stopped":     {cancelled, never, 0, 0},
		"out of time": {t.Context(), never, time.Millisecond, 0},
	} {
		req := request()
		req.Bound, req.TimeLimit = c.bound, c.limit
		if got, err := client.Solve(c.ctx, req); err != nil || got.LowerBound != c.want {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

// Whatever a plugin sends, decoding and judging it does not panic.
func FuzzReplies(f *testing.F) {
	for _, seed := range []proto.Message{
		&wire.SolveReply{Kind: &wire.SolveReply_Result{Result: encodeResult(Result{Groups: Collect([][]int{{0, 0}})}, false)}},
		&wire.SolveReply{Kind: &wire.SolveReply_Result{Result: encodeResult(Result{Groups: Collect([][]int{{0, 0}})}, true)}},
		&wire.SolveReply{Kind: &wire.SolveReply_Failure{Failure: &wire.Failure{Kind: -1}}},
		encodeDescription(Description{Name: "a", Options: []Option{{Name: "n", Default: 1.5}}}),
	} {
		data, _ := proto.Marshal(seed)
		f.Add(data)
	}
	in := &ringmodel.Instance{Universe: 2, G: 2, Sets: []ringmodel.Set{{Elements: []int{0, 1}, Count: 2, Size: 1}}}
	f.Fuzz(func(t *testing.T, data []byte) {
		if reply := new(wire.SolveReply); proto.Unmarshal(data, reply) == nil {
			_ = errors.Unwrap(decodeFailure(reply.GetFailure()))
			if groups := decodeResult(reply.GetResult()).Groups; in.Verify(groups) == nil && in.Cost(groups) != 2*len(groups) {
				t.Errorf("%v passed", groups)
			}
		}
		if message := new(wire.Description); proto.Unmarshal(data, message) == nil {
			if d := decodeDescription(message); d.Validate() == nil {
				for _, o := range d.Options {
					if _, err := d.ParseOptions(map[string]string{o.Name: fmt.Sprint(o.Default)}); err != nil {
						t.Errorf("a default is refused: %v", err)
					}
				}
			}
		}
	})
}
