open Ltac_plugin
open Proofview.Notations

(* The first pass sends no bodies of functions, since most goals need none and they take time. *)
type pass = Congruence | Search

type question = { goal : EConstr.t; lemmas : EConstr.t list; explains : bool }

let { Goptions.get = limits } = Goptions.declare_string_option_and_ref ~key:["Hcongr"; "Limits"] ~value:"" ()

(* Excluded middle is allowed once the user has loaded it. *)
let options () =
  let limit setting =
    try Scanf.sscanf setting "%[^=]=%u%!" (fun name value -> (name, Json.Int value))
    with Scanf.Scan_failure _ | Failure _ | End_of_file ->
      raise (Server.Failed ("in `Hcongr Limits`, `" ^ setting ^ "` is not of the form name=number"))
  in
  let classical = Nametab.exists_cci (Libnames.path_of_string "Stdlib.Logic.Classical_Prop.classic") in
  List.map limit (List.filter (( <> ) "") (String.split_on_char ' ' (limits ())))
  @ ["grind.classical", Json.Int (Bool.to_int classical)]

let ask ?(hints = false) env sigma pass question =
  let make ~is_new =
    if is_new then Request.forget_declarations ();
    let request = Request.create env sigma ~unfolds:(pass = Search) in
    let goal = Request.add request question.goal in
    let lemmas = List.map (fun l -> Json.Object ["term", Request.add_lemma request l]) question.lemmas in
    let params = Json.[
      "version", Int 1; "host", String "rocq"; "goal", goal; "lemmas", List lemmas;
      "tactic", String (if pass = Search then "grind" else "ematch");
      "options", Object (options ());
      "explain", Bool question.explains; "hints", Bool hints;
    ] in
    (Json.Object (params @ Request.fields request), request)
  in
  let result, request = Server.prove make in
  Reply.create request result

let is_proved reply = Reply.field "status" reply = String "proved"

let indented lines =
  let line text = Pp.(fnl () ++ str "  " ++ str text) in
  Pp.prlist line (List.concat_map (String.split_on_char '\n') lines)

let text env sigma reply field = indented (Reply.lines env sigma reply (Reply.field field reply))

let fail why =
  let message = lazy Pp.(v 0 (str "hcongr: " ++ why ())) in
  Proofview.tclZERO ~info:(Exninfo.reify ()) (Tacticals.FailError (0, message))

(* What to say of a fault of the server's, which must be an ordinary failure. *)
let about_fault = function
  | Server.Failed why -> Pp.str why
  | Json.Malformed -> Pp.str "the server's answer has the wrong shape"
  | error -> Exninfo.iraise (Exninfo.capture error)

(* A goal's own environment may lack a lemma that [abstract] has just made. *)
let on_goal action =
  Proofview.Goal.enter (fun goal ->
    let sigma = Proofview.Goal.sigma goal in
    let global = Safe_typing.env_of_safe_env (Evd.get_senv_side_effects (Evd.eval_side_effects sigma)) in
    let env = Environ.reset_with_named_context (Environ.named_context_val (Proofview.Goal.env goal)) global in
    try action env sigma (Proofview.Goal.concl goal)
    with (Server.Failed _ | Json.Malformed) as fault -> fail (fun () -> about_fault fault))

(* Why there is no proof. Hints take time, so they are asked for only when someone reads them. *)
let diagnosis env sigma question () =
  try
    let reply = ask ~hints:true env sigma Search question in
    Pp.(str (Json.to_string (Reply.field "message" reply)) ++ text env sigma reply "hints")
  with (Server.Failed _ | Json.Malformed) as fault -> about_fault fault

let run source =
  Proofview.wrap_exceptions (fun () -> Tacinterp.interp (Procq.parse_string Pltac.tactic_eoi source))

(* Rocq checks the term here, and again at [Qed]. *)
let close reply =
  on_goal (fun env sigma _ ->
    let sigma, term, replays = Reply.proof env sigma reply in
    let replay (hole, source) =
      Proofview.Unsafe.tclNEWGOALS [Proofview.with_empty_state hole] <*> Tacticals.tclCOMPLETE (run source)
    in
    let sigma = List.fold_left Evd.remove_future_goal sigma (List.map fst replays) in
    Proofview.Unsafe.tclEVARS sigma
    <*> Tactics.exact_check term
    <*> Proofview.Monad.List.iter replay replays)

(* Ways to print a term, each more explicit than the last. *)
let styles () =
  let usual = PrintingFlags.current () in
  let usual = { usual with extern = { usual.extern with depth = None } } in
  let implicits = { usual with extern = { usual.extern with implicits = true; coercions = true } } in
  [usual; implicits; PrintingFlags.make_raw usual]

(* The first script that does prove the goal, in the first style that reads back. *)
let suggest env sigma reply =
  let exception Works of string list in
  let attempt script flags =
    Proofview.wrap_exceptions (fun () ->
      let sentences = Reply.lines ~flags env sigma reply script in
      let tactics = List.filter (fun s -> not (String.starts_with ~prefix:"From " s)) sentences in
      Tacticals.tclCOMPLETE (Tacticals.tclMAP run tactics) <*> Proofview.tclZERO (Works sentences))
  in
  let rec first = function
    | [] -> Proofview.tclUNIT (Pp.str "No script for it could be read back by Rocq.")
    | tactic :: rest ->
      Proofview.tclORELSE tactic (function
        | Works sentences, _ ->
          Proofview.tclUNIT Pp.(str "Without hcongr:" ++ indented (List.map (fun s -> s ^ ".") sentences))
        | _ -> first rest)
  in
  let scripts = Json.to_list (Reply.field "scripts" reply) in
  first (List.concat_map (fun script -> List.map (attempt script) (styles ())) scripts)

let explain_and_close env sigma reply =
  suggest env sigma reply >>= fun script ->
  close reply >>= fun () ->
  let calculation = text env sigma reply "explanation" in
  Proofview.tclUNIT (Feedback.msg_notice Pp.(v 0 (str "Proved:" ++ calculation ++ fnl () ++ script)))

(* A name stands for the whole lemma, with none of its implicit arguments filled in. *)
let lemma env sigma (given : Ltac_pretype.closed_glob_constr) =
  let is_hole term = match DAst.get term with Glob_term.GHole _ -> true | _ -> false in
  let term =
    match DAst.get given.term with
    | GApp (head, args) when List.for_all is_hole args -> head
    | _ -> given.term
  in
  let flags = Pretyping.all_and_fail_flags in
  let sigma, lemma = Pretyping.understand_uconstr ~flags env sigma { given with term } in
  if not (Request.is_proposition env sigma (Retyping.get_type_of env sigma lemma)) then
    CErrors.user_err ?loc:term.loc Pp.(Printer.pr_econstr_env env sigma lemma ++ str " is not a proof.");
  (sigma, lemma)

let prove ~explains lemmas =
  on_goal (fun env sigma goal ->
    let sigma, lemmas = CList.fold_left_map (lemma env) sigma lemmas in
    let question = { goal; lemmas; explains } in
    let attempt pass otherwise =
      on_goal (fun _ _ _ ->
        let reply = ask env sigma pass question in
        let finish () = if explains then explain_and_close env sigma reply else close reply in
        let rejected error () = Pp.(str "Rocq did not accept the proof." ++ fnl () ++ CErrors.print error) in
        if not (is_proved reply) then otherwise (diagnosis env sigma question)
        else
          Proofview.tclORELSE (Proofview.wrap_exceptions finish) (fun (error, _) ->
            otherwise (rejected error)))
    in
    Proofview.Unsafe.tclEVARS sigma <*> attempt Congruence (fun _ -> attempt Search fail))

(* [a = b] if the types allow it, and otherwise [JMeq a b]. *)
let equation env sigma a b =
  let left = Retyping.get_type_of env sigma a and right = Retyping.get_type_of env sigma b in
  let name, args =
    if Reductionops.is_conv env sigma left right then ("core.eq.type", [|left; a; b|])
    else ("core.JMeq.type", [|left; a; right; b|])
  in
  let sigma, relation = EConstr.fresh_global env sigma (Rocqlib.lib_ref name) in
  (sigma, EConstr.mkApp (relation, args))

let are_equal a b =
  on_goal (fun env sigma _ ->
    let sigma, same = equation env sigma a b in
    let sigma, negation = EConstr.fresh_global env sigma (Rocqlib.lib_ref "core.not.type") in
    let about goal = { goal; lemmas = []; explains = true } in
    let verdict (words, goal, pass) =
      let reply = ask env sigma pass (about goal) in
      if is_proved reply then Some Pp.(str words ++ text env sigma reply "explanation") else None
    in
    let apart = EConstr.mkApp (negation, [|same|]) in
    let tries pass = ["Equal:", same, pass; "Not equal:", apart, pass] in
    let answer =
      match List.find_map verdict (tries Congruence @ tries Search) with
      | Some answer -> answer
      | None ->
        let reply = ask ~hints:true env sigma Search (about same) in
        Pp.(str "Not known to be equal." ++ text env sigma reply "hints")
    in
    Proofview.tclUNIT (Feedback.msg_notice (Pp.v 0 answer)))
