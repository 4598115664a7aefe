open Ltac_plugin
open Proofview.Notations

(* The server uses these only if the user has loaded them. *)
let optional_libraries =
  ["Stdlib.Logic.Classical_Prop"; "Stdlib.Logic.PropExtensionality"; "Stdlib.micromega.Lia"]

let loaded () =
  let is_loaded name = Library.library_is_loaded (Libnames.dirpath_of_string name) in
  Json.List (List.map (fun name -> Json.String name) (List.filter is_loaded optional_libraries))

(* [question] adds its terms to the request, and gives the fields that say what is asked. *)
let ask env sigma ~unfolds question =
  let make ~is_new =
    if is_new then Request.forget_declarations ();
    let request = Request.create env sigma ~unfolds in
    let asked = question (Request.add request) in
    let common = Json.["version", Int 1; "host", String "rocq"; "loaded", loaded (); "hints", Bool unfolds] in
    (Json.Object (common @ asked @ Request.fields request), request)
  in
  let result, request = Server.prove make in
  Reply.create request result

let is_proved reply = Reply.field "status" reply = String "proved"
let message reply = Pp.str (Json.to_string (Reply.field "message" reply))

let text env sigma reply field =
  let line pieces = Pp.(fnl () ++ Reply.line env sigma reply pieces) in
  Pp.prlist line (Json.to_list (Reply.field field reply))

let fail why = Tacticals.tclFAIL Pp.(str "hcongr: " ++ why)

(* Runs [action] on each goal, and makes an ordinary failure of a server's fault. *)
let on_goal action =
  Proofview.Goal.enter (fun goal ->
    try action (Proofview.Goal.env goal) (Proofview.Goal.sigma goal) (Proofview.Goal.concl goal) with
    | Server.Failed why -> fail (Pp.strbrk why)
    | Json.Malformed -> fail (Pp.str "the server's answer has the wrong shape."))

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

(* Prints the first script that does prove the goal, in the first style that reads back. *)
let suggest env sigma reply =
  let exception Works of string list in
  let attempt script flags =
    Proofview.tclUNIT () >>= fun () ->
    let print pieces = Pp.string_of_ppcmds (Reply.line ~flags env sigma reply pieces) in
    let sentences = List.map print (Json.to_list script) in
    let tactics = List.filter (fun s -> not (String.starts_with ~prefix:"From " s)) sentences in
    Tacticals.tclCOMPLETE (Tacticals.tclMAP run tactics) <*> Proofview.tclZERO (Works sentences)
  in
  let rec first = function
    | [] -> Proofview.tclUNIT (Pp.str "No script for it could be read back by Rocq.")
    | tactic :: rest ->
      Proofview.tclORELSE tactic (function
        | Works sentences, _ ->
          Proofview.tclUNIT Pp.(str "Without hcongr:" ++ prlist (fun s -> fnl () ++ str "  " ++ str s ++ str ".") sentences)
        | _ -> first rest)
  in
  let scripts = Json.to_list (Reply.field "scripts" reply) in
  first (List.concat_map (fun script -> List.map (attempt script) (styles ())) scripts)

let explain env sigma reply =
  suggest env sigma reply >>= fun script ->
  Proofview.tclUNIT Pp.(v 0 (message reply ++ text env sigma reply "explanation" ++ fnl () ++ script))

(* A name stands for the whole lemma, with none of its implicit arguments filled in. *)
let lemma env sigma (given : Ltac_pretype.closed_glob_constr) =
  let is_hole term = match DAst.get term with Glob_term.GHole _ -> true | _ -> false in
  let term =
    match DAst.get given.term with
    | GApp (head, args) when List.for_all is_hole args -> head
    | _ -> given.term
  in
  Pretyping.understand_uconstr ~flags:Pretyping.all_and_fail_flags env sigma { given with term }

(* Most goals need no definition unfolded, and to send bodies takes time. So they come second. *)
let prove ~explains lemmas =
  on_goal (fun env sigma goal ->
    let sigma, lemmas = CList.fold_left_map (lemma env) sigma lemmas in
    let question add = Json.[
      "goal", add goal;
      "lemmas", List (List.map (fun lemma -> Object ["term", add lemma]) lemmas);
      "explain", Bool explains;
    ] in
    let finish reply =
      if not explains then close reply
      else explain env sigma reply >>= fun info -> close reply >>= fun () ->
        Proofview.tclUNIT (Feedback.msg_notice info)
    in
    let rec attempt ~unfolds =
      on_goal (fun _ _ _ ->
        let reply = ask env sigma ~unfolds question in
        let otherwise why = if unfolds then fail (Pp.v 0 (why ())) else attempt ~unfolds:true in
        if is_proved reply then
          Proofview.tclORELSE (Proofview.tclUNIT () >>= fun () -> finish reply) (fun (error, _) ->
            otherwise (fun () -> Pp.(str "Rocq did not accept the proof." ++ fnl () ++ CErrors.print error)))
        else otherwise (fun () -> Pp.(message reply ++ text env sigma reply "hints")))
    in
    Proofview.Unsafe.tclEVARS sigma <*> attempt ~unfolds:false)

let are_equal a b =
  on_goal (fun env sigma _ ->
    let question add = ["goal", add a; "comparedWith", add b; "explain", Json.Bool true] in
    let reply = ask env sigma ~unfolds:false question in
    let reply = if is_proved reply then reply else ask env sigma ~unfolds:true question in
    Feedback.msg_notice
      Pp.(v 0 (message reply ++ text env sigma reply "explanation" ++ text env sigma reply "hints"));
    Proofview.tclUNIT ())
