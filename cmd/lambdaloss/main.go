// Lambdaloss simulates blocking in optical networks, and checks the simulation
// against analytic models. Run it without arguments for its commands.
package main

import "github.com/lambdaloss/lambdaloss/cli"

func main() { cli.Program{}.Main() }
