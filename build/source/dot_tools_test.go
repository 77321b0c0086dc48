package source

import (
	"slices"
	"strings"
	"testing"
)

const (
	mavenTree = `digraph "ex:app:pom:1" { 
	"ex:app:pom:1" -> "ex:net:pom:1:compile" ; 
	"ex:app:pom:1" -> "ex:store:pom:1:compile" ; 
	"ex:net:pom:1:compile" -> "ex:base:pom:1:compile" ; 
 } `
	mavenModules = `digraph "ex:base:bundle:1" { 
 } digraph "ex:net:jar:1" { 
	"ex:net:jar:1" -> "ex:base:jar:1:test" ; 
 } digraph "ex:app:war:1" { 
	"ex:app:war:1" -> "ex:net:test-jar:tests:1:compile (optional) " ; 
 } digraph "ex:top:pom:1" { 
 } `
	mavenVerbose = `digraph "ex:app:jar:1" { 
	"ex:app:jar:1" -> "one:core:jar:2:compile (version managed from 1)" ; 
	"ex:app:jar:1" -> "two:core:jar:2:runtime" ; 
	"two:core:jar:2:runtime" -> "(one:core:jar:3:runtime - omitted for conflict with 2)" ; 
	"two:core:jar:2:runtime" -> "two:core:jar:linux:2:runtime" ; 
 } `
	turboTasks = `digraph { compound = "true" newrank = "true" subgraph "root" {
		"[root] //#lint" -> "[root] ___ROOT___"
		"[root] app#build" -> "[root] base#build"
		"[root] base#build" -> "[root] ___ROOT___#build"
		"[root] ___ROOT___#build" -> "[root] ___ROOT___" } }`
	aptPackages = `digraph packages {
concentrate=true;
size="30,40";
"tool" -> "libx"[color=blue];
"tool" -> "oldtool"[color=springgreen];
"libx" -> "libc";
}`
)

func TestMaven(t *testing.T) {
	for _, c := range []struct {
		input, vertices, edges string
		warns                  bool
	}{
		{mavenTree, "app@1 net@1 store@1 base@1", "net@1>app@1 store@1>app@1 base@1>net@1", true},
		{mavenModules, "base@1 net@1 app@1 top@1", "base@1>net@1 net@1>app@1", true},
		{mavenVerbose, "app@1 one:core:2 two:core:2", "one:core:2>app@1 two:core:2>app@1 one:core:2>two:core:2", false},
	} {
		warned := ""
		got, err := readString(t, "f", c.input, &Options{Warn: func(err error) { warned += err.Error() }})
		want := strings.ReplaceAll(c.vertices+" "+c.edges, " ", "|")
		if got != want || err != nil || strings.Contains(warned, "-Dverbose") != c.warns {
			t.Errorf("got  %q, %v, warning %q\nwant %q", got, err, warned, want)
		}
	}
	_, err := readString(t, "f", mavenTree+"\ndigraph other { a -> b }", nil)
	if err == nil || !strings.Contains(err.Error(), "f:6: this looks like the output of Maven") {
		t.Errorf("got %v", err)
	}
}

func TestMavenSpellings(t *testing.T) {
	got, err := describeDOT(t.Context(), mavenModules, nil)
	want := "base@1=base~ex:base~ex:base:1~ex:base:bundle:1~ex:base:jar:1~ex:base:jar:1:test~ex:base@1"
	if err != nil || !slices.Contains(strings.Split(got, "|"), want) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestTurborepoAndApt(t *testing.T) {
	checkDOT(t, []dotCase{
		{input: turboTasks, want: "//#lint|app#build|base#build|base#build>app#build"},
		{input: aptPackages, want: "libx>tool|libc>libx|tool|libx|oldtool|libc", warning: "f:5: the green arrows"},
	})
}

func TestOnlyPlainDOTGuessesItsDirection(t *testing.T) {
	for input, want := range map[string]bool{
		"digraph { a -> b }": true, `digraph "a:b:c:d" { a -> b }`: true, "digraph packages { a -> b }": true,
		"digraph lcadb {\n\ta -> b\n}": false, mavenTree: false, turboTasks: false, aptPackages: false,
		cmakeHead + cmakeBody: false, bazelHead + `"//a:a" -> "//b:b" }`: false, terraformHead + `"a.b" [label="a.b"] }`: false,
	} {
		s := Stream("f", strings.NewReader(input), nil)
		if err := s.Read(t.Context(), ignore); err != nil || s.DirectionGuessed() != want {
			t.Errorf("%s: guessed %v, %v", input, s.DirectionGuessed(), err)
		}
	}
}

func FuzzDOTOfTools(f *testing.F) {
	fuzzStorable(f, DOT, mavenTree, mavenModules, mavenVerbose, turboTasks, aptPackages)
}
