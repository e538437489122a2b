package analytic_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lambdaloss/lambdaloss/analytic"
)

func ExampleErlangB() {
	blocking, err := analytic.ErlangB(15, 8.108)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", blocking)
	// Output: 0.0100
}

func ExampleEngset() {
	// 64 input channels, each on a fifth of the time, share 16 wavelengths.
	c, err := analytic.Engset(64, 16, 0.2/0.8)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("call %.4f, time %.4f, traffic %.4f\n", c.Call, c.Time, c.Traffic)
	// Output: call 0.0754, time 0.0816, traffic 0.0612
}

func ExampleEngsetOverflow() {
	// A channel whose packet is lost stays busy until the packet ends.
	c, err := analytic.EngsetOverflow(context.Background(), 64, 16, 0.2/0.8)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("call %.4f, time %.4f, traffic %.4f\n", c.Call, c.Time, c.Traffic)
	// Output: call 0.0681, time 0.0757, traffic 0.0681
}
