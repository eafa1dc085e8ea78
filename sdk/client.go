package sdk

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"sync/atomic"

	"google.golang.org/grpc"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk/internal/wire"
)

// A Client is the host's end of the protocol. Plugin authors have no use for
// it, and programs that run plugins want package host, which also starts them,
// stops them and verifies what they say. A Client does none of that.
type Client struct {
	rpc wire.AlgorithmClient
	// packed is whether the plugin has offered to take packed sets.
	packed atomic.Bool
}

// NewClient returns a client for the plugin at the other end of conn.
func NewClient(conn grpc.ClientConnInterface) *Client {
	return &Client{rpc: wire.NewAlgorithmClient(conn)}
}

// replyBytes is room for any description or failure. Decoding multiplies memory,
// so a faulty plugin must not be able to send whatever it likes.
const replyBytes = 1 << 20

// resultBytes returns the room for a result in which each copy, or each leg, is
// a group of its own.
func resultBytes(in *ringmodel.Instance) int {
	const perGroup, perPart = 64, 5
	bytes := 0
	for i := range in.Sets {
		bytes += in.Sets[i].Count * (perGroup + perPart*in.Sets[i].Parts)
	}
	if len(in.Hubs) > 0 {
		bytes *= 2
	}
	if in.Existing != nil {
		bytes += perGroup * len(in.Existing.Groups)
	}
	return min(replyBytes+bytes, math.MaxInt32)
}

// Describe asks the plugin for its description.
func (c *Client) Describe(ctx context.Context) (Description, error) {
	d, err := c.rpc.Describe(ctx, &wire.DescribeRequest{}, grpc.MaxCallRecvMsgSize(replyBytes))
	c.packed.Store(d.GetPacked())
	return decodeDescription(d), err
}

// Solve has the plugin solve the request. It passes every result to
// [Request.Improve] and returns the last. When ctx is done it tells the plugin
// to stop and goes on listening: to give up on one that will not, close the
// connection. An error of the connection has a gRPC status.
func (c *Client) Solve(ctx context.Context, req *Request) (Result, error) {
	streamCtx, hangUp := context.WithCancel(context.WithoutCancel(ctx))
	defer hangUp()
	stream, err := c.rpc.Solve(streamCtx, grpc.MaxCallRecvMsgSize(resultBytes(req.Instance)))
	if err != nil {
		return Result{}, err
	}
	// If a Send fails, the next Recv says why.
	_ = stream.Send(&wire.SolveRequest{Kind: &wire.SolveRequest_Problem{Problem: encodeProblem(req, c.packed.Load())}})
	bound := req.Bound
	if bound == nil {
		// A plugin may wait for the bound, so it always gets one, if only 0.
		none := make(chan int)
		close(none)
		bound = none
	}
	received := make(chan struct{})
	go followUp(stream, bound, ctx.Done(), received)

	var last Result
	for results := 0; ; {
		reply, err := stream.Recv()
		switch {
		case errors.Is(err, io.EOF) && results > 0:
			return last, nil
		case errors.Is(err, io.EOF) && ctx.Err() != nil:
			return Result{}, fmt.Errorf("%w: it was stopped", ErrNotFound)
		case errors.Is(err, io.EOF):
			return Result{}, errors.New("it ended its reply without a result")
		case err != nil:
			return Result{}, err
		case reply.GetFailure() != nil:
			return Result{}, decodeFailure(reply.GetFailure())
		case reply.GetResult() != nil:
			results++
			if results == 1 {
				close(received)
			}
			last = decodeResult(reply.GetResult())
			req.Improve(last)
		}
	}
}

// followUp sends each of the later requests when it is due, until the stream ends.
func followUp(stream wire.Algorithm_SolveClient, bound <-chan int, stop, received <-chan struct{}) {
	for {
		var request wire.SolveRequest
		select {
		case value := <-bound:
			request.Kind, bound = &wire.SolveRequest_LowerBound{LowerBound: int64(value)}, nil
		case <-stop:
			request.Kind, stop = &wire.SolveRequest_Stop{Stop: &wire.Stop{}}, nil
		case <-received:
			request.Kind, received = &wire.SolveRequest_Received{Received: &wire.Received{}}, nil
		case <-stream.Context().Done():
			return
		}
		_ = stream.Send(&request)
	}
}
