package query

import (
	"slices"
	"strings"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/query/internal/people"
)

// A DrawnCouple is a line of a [Drawing] between two people who are no parent and child.
type DrawnCouple struct {
	A, B ID
	// Kind is [index.LinkSpouse], [index.LinkFormerSpouse] or [index.LinkPartner].
	Kind string
}

// coupleNotes has what a picture writes on the line of each kind of couple.
var coupleNotes = map[string]string{
	index.LinkSpouse:       "married",
	index.LinkFormerSpouse: "formerly married",
	index.LinkPartner:      "partners",
}

// nearTie is the most steps in a tie that is drawn although blood is closer.
const nearTie = 4

// addTie adds the closest tie of two people, unless it is remote and no closer than
// their distance by blood. It returns the couples on the way.
func (v *View) addTie(s pathUnion, a, b ID, distance int) (couples []DrawnCouple) {
	ties := v.ties(a, b, 1)
	if len(ties) == 0 || len(ties[0].Steps) > max(nearTie, distance-1) {
		return nil
	}
	for _, step := range ties[0].Steps {
		from, to := pos(step.From), pos(step.To)
		switch {
		case coupleNotes[step.Kind] != "":
			s.at(from).linked = true
			s.at(to).linked = true
			couples = append(couples, DrawnCouple{A: step.From, B: step.To, Kind: step.Kind})
		case strings.HasSuffix(step.Kind, "parent"):
			s.addEdge(to, from)
		default:
			s.addEdge(from, to)
		}
	}
	return couples
}

// parentKind returns the kind of link that makes a parent other than one by birth, or "".
func (v *View) parentKind(parent, child pos) string {
	if !v.r.HasLinks() {
		return ""
	}
	var rec index.Record
	v.r.Extras(child, &rec)
	name := string(v.r.Name(parent))
	i := slices.IndexFunc(rec.Links, func(l index.NamedLink) bool { return l.To == name && people.IsParentKind(l.Kind) })
	if i < 0 {
		return ""
	}
	return rec.Links[i].Kind
}

// markOtherParents keeps a fold from hiding an edge that is not one of birth.
func (v *View) markOtherParents(s pathUnion) {
	for parent, n := range s {
		v.r.Stop.Poll()
		for child := range n.children {
			if v.parentKind(parent, child) != "" {
				n.linked = true
				s[child].linked = true
			}
		}
	}
}
