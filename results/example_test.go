package results_test

import (
	"fmt"
	"log"
	"os"

	"github.com/lambdaloss/lambdaloss/results"
)

var campaign = results.Campaign{Sweep: []string{"load"}, Points: []results.Point{{
	System: "port", Engine: "jump", Arrivals: 1e7, Warnings: []string{},
	Params: results.Params{
		{Key: "blocked", Value: results.Value{Text: "dumped"}},
		{Key: "load", Value: results.Value{Number: 0.8}},
		{Key: "confidence", Value: results.Value{Number: 0.95}},
	},
	Measures: []results.Measure{{
		Metric: "blocking", Scope: "all",
		Simulated: &results.Interval{Estimate: 0.0681, Low: 0.0678, High: 0.0684, StandardError: 0.00015},
		Models:    []results.Model{{Name: "engset-overflow", Kind: results.Exact, Value: 0.068067, Error: new(-0.0005), Verdict: results.Agrees}},
	}},
}}}

func ExampleCampaign_WriteTable() {
	if err := campaign.WriteTable(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// port: blocked=dumped load=0.8
	// jump engine, 1.0e7 arrivals, 95% intervals
	//
	// blocking
	// load   simulated           engset-overflow
	// 0.8    0.06810 ± 0.00030   0.06807* -0.1% agrees
	//
	// * The model is exact here.
}

func ExampleCampaign_WriteCSV() {
	if err := campaign.WriteCSV(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// system,blocked,load,confidence,engine_used,arrivals_measured,metric,scope,estimate,low,high,bound,model,kind,value,error,verdict,assumes,half_width
	// port,dumped,0.8,0.95,jump,10000000,blocking,all,0.0681,0.0678,0.0684,false,engset-overflow,exact,0.068067,-0.0005,agrees,,
}

func ExampleCampaign_WriteJSON() {
	if err := campaign.WriteJSON(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {"format":1,"sweep":["load"],"points":[
	//  {"system":"port","params":{"blocked":"dumped","load":0.8,"confidence":0.95},"engine":"jump","arrivals":10000000,"warnings":[],"measures":[
	//   {"metric":"blocking","scope":"all","simulated":{"estimate":0.0681,"low":0.0678,"high":0.0684,"standard_error":0.00015},"models":[{"name":"engset-overflow","kind":"exact","value":0.068067,"error":-0.0005,"verdict":"agrees"}]}]}]}
}

// Only the points of dimensioning and of supported loads have a Sizing, and only a reachable target an Answer.
func ExampleSizing() {
	for _, p := range []results.Point{campaign.Points[0], {Sizing: &results.Sizing{For: "wavelengths", Answer: new(24.0)}}} {
		if p.Sizing != nil && p.Answer != nil {
			fmt.Println(p.For, *p.Answer)
		}
	}
	// Output: wavelengths 24
}
