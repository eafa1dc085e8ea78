package sdk

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"sync"

	"github.com/hashicorp/go-hclog"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/ringgroom/ringgroom/sdk/internal/wire"
)

// A server is the plugin's end of the protocol.
type server struct {
	wire.UnimplementedAlgorithmServer
	algorithm Algorithm
	logger    hclog.Logger
	// connected is called at the start of every call.
	connected func()
}

func (s *server) Describe(context.Context, *wire.DescribeRequest) (*wire.Description, error) {
	s.connected()
	return encodeDescription(s.algorithm.Describe()), nil
}

func (s *server) Solve(stream wire.Algorithm_SolveServer) error {
	s.connected()
	first, err := stream.Recv()
	if err != nil {
		return err
	}
	req := decodeProblem(first.GetProblem())
	if err := req.Instance.Validate(); err != nil {
		return status.Errorf(codes.InvalidArgument, "the first request holds no valid problem: %v", err)
	}

	ctx, stop := context.WithCancel(stream.Context())
	defer stop()
	if req.TimeLimit > 0 {
		var release context.CancelFunc
		ctx, release = context.WithTimeout(ctx, req.TimeLimit)
		defer release()
	}
	out := newOutbox(stream.Send, len(first.GetProblem().GetInstance().GetPackedSets()) > 0)
	req.Bound = listen(ctx, stream, stop, out.received)
	req.OnImprove, req.Logger = out.post, s.logger

	result, err := s.solve(ctx, req)
	if err == nil {
		return out.closeWith(result)
	}
	streamed := out.flush()
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		if streamed {
			return nil
		}
		err = fmt.Errorf("%w: it was stopped", ErrNotFound)
	}
	return stream.Send(&wire.SolveReply{Kind: &wire.SolveReply_Failure{Failure: encodeFailure(err)}})
}

// solve turns a panic into an error, so that the results before it get out.
func (s *server) solve(ctx context.Context, req *Request) (result Result, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
			fmt.Fprintf(os.Stderr, "%v\n\n%s", err, debug.Stack())
		}
	}()
	return s.algorithm.Solve(ctx, req)
}

// listen acts on the requests that follow the problem. It returns the channel
// for [Request.Bound], which it closes no later than ctx ends, so that an
// algorithm that waits for the bound still stops.
func listen(ctx context.Context, stream wire.Algorithm_SolveServer, stop, received func()) <-chan int {
	bound := make(chan int, 1)
	var once sync.Once
	deliver := func(value int) {
		once.Do(func() {
			if value > 0 {
				bound <- value
			}
			close(bound)
		})
	}
	context.AfterFunc(ctx, func() { deliver(0) })
	go func() {
		defer deliver(0)
		for {
			request, err := stream.Recv()
			if err != nil {
				return
			}
			switch kind := request.GetKind().(type) {
			case *wire.SolveRequest_LowerBound:
				deliver(int(kind.LowerBound))
			case *wire.SolveRequest_Stop:
				stop()
			case *wire.SolveRequest_Received:
				received()
			}
		}
	}()
	return bound
}
