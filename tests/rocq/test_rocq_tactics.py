"""What the tactics print, and how they fail."""

import signal
import subprocess
import sys
import time

import pytest

IMPORT = "From Stdlib Require Import JMeq.\nFrom Hcongr Require Import Tactic.\n"
EASY = "Goal forall a b : nat, a = b -> b = a. hcongr. Qed.\n"


def server(folder, first_run):
    """A command that runs `first_run` once, and is the real server from then on."""
    path = folder / "server"
    path.write_text(
        f'#!/bin/sh\n[ -e "$0.ran" ] && exec hcongr "$@"\ntouch "$0.ran"\n{first_run}\n'
    )
    path.chmod(0o755)
    return str(path)


def test_info_prints_the_calculation_in_the_users_notation(rocq):
    printed = rocq(f"""{IMPORT}Infix "==" := JMeq (at level 70).
        Goal forall (P : nat -> Type) (f : forall n, P n) a b, S a = S b -> f a == f b.
        info_hcongr. Qed.""")
    assert printed.splitlines()[:4] == [
        "Proved:",
        "  f a == f b   by congruence",
        "    · a = b   by injectivity of S",
        "      · S a = S b   by hypothesis H",
    ]


def test_are_equal_answers_and_leaves_the_goal(rocq):
    printed = rocq(f"""{IMPORT}
        Goal forall (P : nat -> Type) (f : forall n, P n) a b c, a = b -> c = S b -> True.
        intros P f a b c H K. are_equal (f a) (f b). are_equal (Some c) (Some 0). are_equal a 0.
        exact I. Qed.""")
    verdicts = [line for line in printed.splitlines() if not line.startswith(" ")]
    assert verdicts == ["Equal:", "Not equal:", "Not known to be equal."]
    assert "a = b   by hypothesis H" in printed


def test_a_failure_has_hints(failure):
    said = failure("forall (f : nat -> nat) a b c, a = b -> f a = f c")
    assert "hcongr: could not prove this goal" in said
    assert "= c`" in said


def test_a_classical_goal_says_what_to_load(failure):
    assert "only once `Classical` is loaded" in failure("forall P : Prop, P \\/ ~ P")


def test_a_failure_is_an_ordinary_one(rocq):
    rocq(f"{IMPORT}Goal nat. try hcongr. first [hcongr | exact 0]. Qed.")


def test_a_lemma_must_be_a_proof(failure):
    assert "S is not a proof" in failure("1 = 1", "hcongr using S")


def test_a_limit_says_how_to_raise_it(failure, rocq):
    goal = "forall (f : nat -> nat) a, (forall x, f x = x) -> f (f (f a)) = a"
    said = failure(goal, before='Set Hcongr Limits "ematch.instances=0".')
    assert 'Set Hcongr Limits "ematch.instances=1"' in said
    rocq(f'{IMPORT}Set Hcongr Limits "ematch.instances=10". Goal {goal}. hcongr. Qed.')


@pytest.mark.parametrize(
    ("limits", "complaint"), [("splits", "name=number"), ("splits=1", "unknown option `splits`")]
)
def test_a_bad_limit_is_named(failure, limits, complaint):
    assert complaint in failure("1 = 1", before=f'Set Hcongr Limits "{limits}".')


def test_a_name_may_change_its_meaning(rocq):
    rocq(f"""{IMPORT}
        Section One. Let c := 1. Goal c = 1. hcongr. Qed. End One.
        Section Two. Let c := 2. Goal c = 2. hcongr. Qed. End Two.
        Section Three. Variable A : Type. Inductive box := Box (a : A).
          Goal forall a b, Box a = Box b -> a = b. hcongr. Qed.
        End Three.
        Goal forall a b, Box nat a = Box nat b -> a = b. hcongr. Qed.""")


def test_a_proof_with_shared_parts_stays_small(rocq):
    count = 40
    names = " ".join(f"a{i} b{i}" for i in range(count + 1))
    steps = [f"{x}{i + 1} = f {x}{i} {x}{i}" for i in range(count) for x in "ab"]
    claims = " -> ".join(["a0 = b0", *steps, f"a{count} = b{count}"])
    rocq(f"{IMPORT}Goal forall (f : nat -> nat -> nat) {names}, {claims}. timeout 60 hcongr. Qed.")


def test_a_missing_server_is_a_failure_that_says_what_to_do(failure):
    said = failure("1 = 1", HCONGR="/no/such/hcongr")
    assert "`/no/such/hcongr` could not be run" in said
    assert "$HCONGR" in said


@pytest.mark.parametrize(
    "fault",
    [
        "exit 3",
        "exec <&-; exec sleep 1",
        "echo nonsense; echo more; exec sleep 60",
        r"printf 'Content-Length: 2\r\n\r\n[]'; exec sleep 60",
        r"printf 'Content-Length: 99\r\n\r\n{'",
    ],
)
def test_a_faulty_server_fails_one_call(rocq, tmp_path, fault):
    rocq(f"{IMPORT}Goal 1 = 1. Fail hcongr. hcongr. Qed.", HCONGR=server(tmp_path, fault))


def test_a_server_that_dies_between_calls_is_replaced(rocq, tmp_path):
    one_reply = (
        "import subprocess, sys; from hcongr_protocol import framing; "
        "child = subprocess.Popen(['hcongr', 'prover'], stdout=subprocess.PIPE); "
        "deframer = framing.Deframer(); "
        "reply = next(body for byte in iter(lambda: child.stdout.read(1), b'') "
        "for body in deframer.feed(byte)); "
        "child.kill(); child.wait(); sys.stdout.buffer.write(framing.frame(reply))"
    )
    rocq(IMPORT + EASY * 2, HCONGR=server(tmp_path, f'exec {sys.executable} -c "{one_reply}"'))


def test_a_time_out_leaves_no_stale_reply(rocq, tmp_path):
    late = server(tmp_path, 'sleep 2; exec hcongr "$@"')
    text = f"{IMPORT}Goal 1 = 1. Fail timeout 1 hcongr. Fail assert (1 = 2) by hcongr. Abort.\n"
    rocq(text + EASY, HCONGR=late)


def test_an_interrupt_stops_only_the_call(tmp_path, monkeypatch):
    monkeypatch.setenv("HCONGR", server(tmp_path, "exec sleep 60"))
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(["rocq", "repl", "-q"], text=True, **pipes) as repl:
        repl.stdin.write(f"{IMPORT}Lemma same : 1 = 1.\nhcongr.\n")
        repl.stdin.flush()
        while not (tmp_path / "server.ran").exists():
            assert repl.poll() is None
            time.sleep(0.05)
        repl.send_signal(signal.SIGINT)
        printed, errors = repl.communicate("hcongr.\nQed.\nCheck same.\n", timeout=60)
    assert "User interrupt" in errors
    assert "same\n     : 1 = 1" in printed
