// Package rf2 reads the hierarchy of SNOMED CT from a file of relationships in its
// Release Format 2.
//
// A row is one state of one relationship, and a Full release has every past state
// too. The latest may come anywhere, so one state of each is kept until the end.
package rf2

import (
	"cmp"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/nameindex"
	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
)

// isA is the concept "Is a", the type of the relationships that make the hierarchy.
const isA = "116680003"

// A state is what one row says of a relationship.
type state struct {
	time          int32 // YYYYMMDD
	isEdge        bool  // it is active, and of the type isA
	child, parent string
}

// A relationship has the latest state so far.
type relationship struct {
	state
	id   string
	line int
	// rival is the line of another state with the same time, or 0.
	rival int
}

type parser struct {
	*reader.Reading
	columns       columns
	relationships []relationship
	byID          nameindex.Index
}

// Read emits the edges, in the order in which their relationships first appear.
func Read(r *reader.Reading) error {
	above, separator := findHeader(r.Lines.Head())
	for range above {
		if line, _ := r.Lines.Next(); text.HasContent(line) {
			r.Warnf(r.Lines.Number(), "the lines above the header are skipped")
		}
	}
	rows := text.NewRows(r.Lines, separator)
	if !rows.Next() {
		return cmp.Or(rows.Err(), reader.ErrEmpty)
	}
	header := slices.Clone(rows.Fields)
	columns, err := findColumns(header)
	if err != nil {
		return &text.LineError{Line: rows.Line, Err: err}
	}
	p := &parser{Reading: r, columns: columns}
	for rows.Next() {
		if slices.Equal(rows.Fields, header) {
			continue // an extension has been joined to its base
		}
		if err := p.add(rows.Fields, rows.Line); err != nil {
			return err
		}
	}
	if err := rows.Err(); err != nil {
		return err
	}
	if strings.Contains(filepath.Base(r.Name), "Relationship_Delta") {
		r.Warnf(0, "by its name this is a Delta, which has only one release's changes; the Snapshot has the whole hierarchy")
	}
	return p.emit()
}

func (p *parser) add(fields []string, line int) error {
	s, err := p.columns.parse(fields)
	if err != nil {
		return p.Faultf(line, "%w", err)
	}
	id := fields[p.columns.id]
	place, found := p.byID.Find(id, func(i int) string { return p.relationships[i].id })
	if !found {
		place = len(p.relationships)
		p.byID.Add(id, place)
		p.relationships = append(p.relationships, relationship{id: strings.Clone(id), state: state{time: -1}})
	}
	switch latest := &p.relationships[place]; {
	case s.time > latest.time:
		s.child = strings.Clone(s.child)
		s.parent = strings.Clone(s.parent)
		*latest = relationship{state: s, id: latest.id, line: line}
	case s.time == latest.time && s != latest.state:
		latest.rival = line
	}
	return nil
}

// parse returns the state in a row. Only an edge has its ends.
func (c *columns) parse(fields []string) (s state, err error) {
	if len(fields) < c.width {
		return s, errors.New("the row has fewer columns than the header; is the file cut short?")
	}
	for _, column := range [...]int{c.id, c.source, c.destination, c.kind} {
		if id := fields[column]; id == "" || strings.ContainsAny(id, "+.,") {
			return s, errors.New("an id is missing, or a spreadsheet has rounded it: " + strconv.Quote(id[:min(len(id), 40)]))
		}
	}
	s.time, err = parseTime(fields[c.time])
	if err != nil {
		return s, err
	}
	active := fields[c.active]
	if active != "0" && active != "1" {
		return s, errors.New("active must be 0 or 1")
	}
	if active == "1" && fields[c.kind] == isA {
		s.isEdge = true
		s.child = fields[c.source]
		s.parent = fields[c.destination]
	}
	return s, nil
}

// parseTime reads YYYYMMDD, with or without hyphens. A row that is not yet released
// has no time, and is later than all others.
func parseTime(field string) (int32, error) {
	if field == "" {
		return math.MaxInt32, nil
	}
	digits := strings.ReplaceAll(field, "-", "")
	time, err := strconv.ParseUint(digits, 10, 31)
	if err != nil || len(digits) != len("YYYYMMDD") || len(digits) < len(field) && field[4] != '-' {
		return 0, errors.New("effectiveTime must be a date such as 20240131")
	}
	return int32(time), nil
}

func (p *parser) emit() error {
	e := reader.Entry{Defines: true}
	edges := 0
	for _, r := range p.relationships {
		var err error
		switch {
		case r.rival != 0:
			err = p.Faultf(r.rival, "relationship %.40q has another state with the same effectiveTime at line %d", r.id, r.line)
		case r.isEdge:
			edges++
			e.SetParents([]string{r.child, r.parent})
			e.Line = r.line
			err = p.Emit(&e)
		}
		if err != nil {
			return err
		}
	}
	if edges == 0 && len(p.Faults) == 0 {
		return errors.New(`no relationship is an active "is a" (type ` + isA + "); " + remedy)
	}
	return nil
}
