package rf2_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/build/source/internal/taxatest"
)

const (
	common = "id\teffectiveTime\tactive\tmoduleId\t"
	header = common + "sourceId\tdestinationId\trelationshipGroup\ttypeId\tcharacteristicTypeId\tmodifierId\n"
)

func row(id, time, active, child, parent string) string {
	return strings.Join([]string{id, time, active, "9", child, parent, "0", "116680003", "8", "7\n"}, "\t")
}

var (
	first = row("1", "20020131", "1", "20", "10")
	other = row("2", "20020131", "1", "30", "10")
	cases = []taxatest.Case{
		{Input: header + first + other + row("1", "20100131", "0", "20", "10"), Graph: "10>30"},
		{Input: header + first + other + row("1", "", "0", "20", "10"), Graph: "10>30"},
		{Input: header + first + row("1", "2010-01-31", "0", "20", "10") + row("3", "20100131", "1", "20", "10"), Graph: "10>20"},
		{Input: "An extract\n\n" + strings.ReplaceAll(header, "Id", " id") + first, Graph: "10>20", Warning: "f:1: the lines above"},
		{Input: header + first + header + first + other, Graph: "10>20 | 10>30"},
		{Input: strings.ToUpper(strings.ReplaceAll(header+first, "\t", ",")), Graph: "10>20"},
		{Input: header + first + row("1", "20020131", "0", "20", "10"), Error: "f:3: relationship \"1\" has another state"},
		{Input: header + first + row("1", "20020131", "0", "20", "10") + row("1", "20030131", "1", "20", "10"), Graph: "10>20"},
		{Input: header + first + other[:len(other)-8], Error: "f:3: the row has fewer columns"},
		{Input: header + row("1", "31-01-2002", "1", "20", "10"), Error: "f:2: effectiveTime"},
		{Input: header + row("1", "20020131", "yes", "20", "10"), Error: "f:2: active"},
		{Input: header + row("1", "20020131", "1", "9.00E+17", "10"), Error: "a spreadsheet has rounded"},
		{Input: header + row("1", "20020131", "0", "20", "10"), Error: "no relationship is an active"},
		{Input: common + "definitionStatusId\n1\t20020131\t1\t9\t8\n", Error: "lists concepts"},
		{Input: common + "conceptId\tlanguageCode\ttypeId\tterm\tcaseSignificanceId\n", Error: "lists descriptions"},
		{Input: common + "refsetId\treferencedComponentId\towlExpression\n", Error: "lists OWL axioms"},
		{Input: strings.Replace(header, "destinationId", "value", 1), Error: "concrete values"},
	}
)

func TestCases(t *testing.T) { taxatest.Run(t, source.RF2, cases) }

func FuzzRead(f *testing.F) { taxatest.Fuzz(f, source.RF2, cases, false) }

func TestSnapshot(t *testing.T) {
	want := taxatest.Case{Graph: "100001>200001 | 100001>300001 | 200001>210001 | 210001>211001 | 210001>212001 | 200001>220001 | 300001>310001"}
	want.Check(t, source.RF2, taxatest.File(t.Context(), "testdata/sct2_Relationship_Snapshot_XX_20240101.txt"))
}

func TestDeltaIsDoubted(t *testing.T) {
	got := taxatest.Read(t.Context(), "", func(o *source.Options) *source.Source {
		return source.Stream("sct2_Relationship_Delta_XX_20240101.txt", strings.NewReader(header+first), o)
	})
	taxatest.Case{Graph: "10>20", Warning: "Delta"}.Check(t, source.RF2, got)
}

func TestFullReleaseInAnyOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var rows, want []string
	for id := 1; id <= 300; id++ {
		active := 0
		for year := range 1 + random.IntN(4) {
			active = random.IntN(2)
			rows = append(rows, row(strconv.Itoa(id), fmt.Sprintf("201%d0131", year), strconv.Itoa(active), strconv.Itoa(id), strconv.Itoa(id/2)))
		}
		if active == 1 {
			want = append(want, fmt.Sprintf("%d>%d", id/2, id))
		}
	}
	random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	result := taxatest.Text(t.Context(), "", header+strings.Join(rows, ""))
	got := strings.Split(result.Graph, " | ")
	slices.Sort(got)
	slices.Sort(want)
	if result.Err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, result.Err, want)
	}
}
