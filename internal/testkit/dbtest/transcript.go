package dbtest

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"reflect"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/query"
)

// A Transcript holds the answer to each of some questions, by name and not by
// id, so that files of one graph have equal ones.
type Transcript map[string]string

// corrupt stands for an answer that was [db.ErrCorrupt].
const corrupt = "corrupt"

// Transcribe calls every method of [query.View], found by reflection so that
// none is forgotten, on each of the sets of three names. It also reads every
// record. A method that takes no name is called once, and so is Relate, which
// takes long on a deep pair.
func Transcribe(d *db.DB, sets [][3]string) (Transcript, error) {
	t := Transcript{}
	return t, d.View(func(v *query.View) error {
		for i := range reflect.TypeOf(v).NumMethod() {
			method := reflect.TypeOf(v).Method(i).Name
			for _, set := range sets {
				s := &recorder{view: v, set: set}
				s.call(reflect.ValueOf(v).Method(i))
				t[fmt.Sprint(method, set)] = s.answer()
				if s.used == 0 || method == "Relate" {
					break
				}
			}
		}
		s := &recorder{view: v}
		for id, err := range v.Vertices() {
			s.fail(err)
			if err == nil {
				r, err := v.Record(id)
				s.fail(err)
				fmt.Fprintln(&s.text, r)
			}
		}
		t["every record"] = s.answer()
		return nil
	})
}

// Compare counts the answers that are [db.ErrCorrupt], and returns an error for
// the first other one that is not as wanted.
func (t Transcript) Compare(want Transcript) (refused int, _ error) {
	for _, question := range slices.Sorted(maps.Keys(want)) {
		if got := t[question]; got == corrupt {
			refused++
		} else if got != want[question] {
			return refused, fmt.Errorf("%s = %.300q, want %.300q", question, got, want[question])
		}
	}
	return refused, nil
}

// A recorder asks one question and writes its answer down.
type recorder struct {
	view    *query.View
	set     [3]string
	used    int // names taken from the set
	text    bytes.Buffer
	damaged bool
}

func (s *recorder) answer() string {
	if s.damaged {
		return corrupt
	}
	return s.text.String()
}

func (s *recorder) fail(err error) {
	if errors.Is(err, db.ErrCorrupt) {
		s.damaged = true
	} else if err != nil {
		fmt.Fprintf(&s.text, "error: %v ", err)
	}
}

func (s *recorder) name() string {
	s.used++
	return s.set[(s.used-1)%len(s.set)]
}

func (s *recorder) id() query.ID {
	id, err := s.view.Resolve(s.name())
	s.fail(err)
	return id
}

func (s *recorder) call(method reflect.Value) {
	var args []reflect.Value
	for i := range method.Type().NumIn() {
		args = append(args, s.argument(method.Type().In(i)))
	}
	if s.damaged {
		return
	}
	call := method.Call
	if method.Type().IsVariadic() {
		call = method.CallSlice
	}
	s.results(call(args))
}

func (s *recorder) argument(t reflect.Type) reflect.Value {
	arg := reflect.New(t)
	switch p := arg.Interface().(type) {
	case *context.Context:
		*p = context.Background()
	case *io.Writer:
		*p = &s.text
	case *query.ID:
		*p = s.id()
	case *[]query.ID:
		*p = []query.ID{s.id(), s.id(), s.id()}
	case *int:
		*p = len(s.set)
	case *string:
		if s.used == 0 { // after a vertex it is a weight, and may be empty
			*p = s.name()
		}
	case **roaring.Bitmap:
		set, err := s.view.AncestorSet(s.id())
		s.fail(err)
		*p = set
	}
	return arg.Elem()
}

// results writes what a call returned: its error, if it has one.
func (s *recorder) results(values []reflect.Value) {
	if err, ok := values[len(values)-1].Interface().(error); ok {
		s.fail(err)
		return
	}
	for _, value := range values {
		s.write(value)
	}
}

func (s *recorder) write(value reflect.Value) {
	switch x := value.Interface().(type) {
	case query.ID:
		name := "none"
		if x != query.None {
			var err error
			name, err = s.view.Name(x)
			s.fail(err)
		}
		s.text.WriteString(name + " ")
	case *roaring.Bitmap:
		s.write(reflect.ValueOf(s.view.Members(x)))
	case query.Set:
		s.write(reflect.ValueOf(x.Members()))
	case float64:
		fmt.Fprintf(&s.text, "%.10g ", x)
	default:
		s.writeParts(value)
	}
}

func (s *recorder) writeParts(value reflect.Value) {
	switch value.Kind() {
	case reflect.Func:
		for item, err := range value.Seq2() {
			s.results([]reflect.Value{item, err})
		}
	case reflect.Slice:
		for _, item := range value.Seq2() {
			s.write(item)
		}
	case reflect.Struct:
		for i := range value.NumField() {
			if value.Type().Field(i).IsExported() {
				s.write(value.Field(i))
			}
		}
	default:
		fmt.Fprint(&s.text, value.Interface())
	}
	s.text.WriteByte(';')
}
