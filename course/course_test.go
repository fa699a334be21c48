package course

import (
	"testing"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/sweep"
	"github.com/strobe/strobe/run"
)

func judge(t *testing.T, b *bench.Bench) (endsWell bool, verdicts []run.Verdict) {
	t.Helper()
	r, err := run.Start(b, run.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	r.Finish()
	return r.Passed(), r.Judge(b.Checks)
}

func eachLesson(t *testing.T, test func(*testing.T, *bench.Bench)) {
	t.Helper()
	lessons, err := readLessons()
	if err != nil || len(lessons) < 9 {
		t.Fatalf("%d lessons, and the error %v", len(lessons), err)
	}
	for _, b := range lessons {
		t.Run(b.Lesson.ID, func(t *testing.T) { test(t, b) })
	}
}

func TestEveryExerciseFailsAsGivenAndPassesWithItsSolution(t *testing.T) {
	eachLesson(t, func(t *testing.T, given *bench.Bench) {
		if l := given.Lesson; l.Text == "" || l.Try == "" || l.Task == "" || l.Hint == "" {
			t.Errorf("some of the prose is missing: %+v", l)
		}
		if _, verdicts := judge(t, given); run.AllOK(verdicts) {
			t.Errorf("as given, every check passes: %+v", verdicts)
		}
		solved, _, err := given.Apply(given.Lesson.Solution...)
		if err != nil {
			t.Fatal(err)
		}
		if err := given.Permits(solved); err != nil {
			t.Errorf("a reader could not make the solution: %v", err)
		}
		if endsWell, verdicts := judge(t, solved); !endsWell || !run.AllOK(verdicts) {
			t.Errorf("with the solution, ending well is %v and the checks are %+v", endsWell, verdicts)
		}
	})
}

func TestNoSliderAloneSolvesAnExerciseThatIsAboutAScript(t *testing.T) {
	eachLesson(t, func(t *testing.T, given *bench.Bench) {
		solution := given.Lesson.Solution
		if solution[len(solution)-1].Kind != bench.OpSplice {
			return
		}
		for _, p := range given.Params {
			axis, err := sweep.ParseAxis(given, p.Name)
			if err != nil {
				t.Fatal(err)
			}
			for _, value := range axis.Values {
				moved, err := given.With(bench.Assignment{Name: p.Name, Value: value})
				if err != nil {
					t.Fatal(err)
				}
				if _, verdicts := judge(t, moved); run.AllOK(verdicts) {
					t.Errorf("%s=%s passes: %+v", p.Name, value, verdicts)
				}
			}
		}
	})
}
