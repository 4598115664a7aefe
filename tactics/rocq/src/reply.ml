open Names

type t = { request : Request.t; result : Json.t; nodes : Json.t array }

let field name reply = Json.field name reply.result

let create request result =
  { request; result; nodes = Array.of_list (Json.to_list (Json.field "terms" result)) }

(* The state of building one term. *)
type builder = {
  reply : t;
  auxiliary : Environ.env -> int -> EConstr.t; (* by its id *)
  mutable sigma : Evd.evar_map;
  mutable replays : (Evar.t * string) list;
}

let fresh builder (sigma, term) = builder.sigma <- sigma; term

let annotated builder env name typ =
  let name = if name = "_" then Anonymous else Name (Id.of_string_soft name) in
  Context.make_annot name (Retyping.relevance_of_type env builder.sigma typ)

let assume name typ = EConstr.push_rel (Context.Rel.Declaration.LocalAssum (name, typ))

(* A [match] whose motive and branches are any functions. Rocq wants them to start with binders. *)
let case env sigma motive subject branches =
  let open Inductiveops in
  let over binders fn =
    let args = Context.Rel.instance_list EConstr.mkRel 0 binders in
    Reductionops.beta_applist sigma (EConstr.Vars.lift (List.length binders) fn, args)
  in
  let abstracted binders fn = EConstr.it_mkLambda_or_LetIn (over binders fn) binders in
  let typ = find_rectype env sigma (Retyping.get_type_of env sigma subject) in
  let family, _ = dest_ind_type typ in
  let targets = make_arity_signature env sigma true family in
  let inside = EConstr.push_rel_context targets env in
  let branch constructor fn = abstracted constructor.cs_args fn in
  make_case_or_project env sigma typ
    (make_case_info env (ind_of_ind_type typ) RegularStyle)
    (abstracted targets motive, Retyping.relevance_of_type inside sigma (over targets motive))
    subject (Array.map2 branch (get_constructors env family) branches)

(* A shared node is built anew at each use, so that each [Type] in it gets a universe of its own. *)
let rec build builder env number =
  let { request; nodes; _ } = builder.reply in
  let part = build builder env in
  let parts numbers = Array.of_list (List.map (fun n -> part (Json.to_int n)) numbers) in
  let binder make name domain body =
    let domain = part domain in
    let name = annotated builder env name domain in
    make (name, domain, build builder (assume name domain env) body)
  in
  if number < Request.size request then Request.origin request number
  else match Json.to_list nodes.(number - Request.size request) with
    | [String "level"; Int 0] -> EConstr.mkProp
    | [String "level"; Int _] ->
      EConstr.mkSort (fresh builder (Evd.new_sort_variable Evd.univ_flexible builder.sigma))
    | [String "sort"; Int level] -> part level
    | [String "var"; Int index] -> EConstr.mkRel (index + 1)
    | String "local" :: String name :: _ -> EConstr.mkVar (Id.of_string_soft name)
    | [String "const"; Int id; _] -> fresh builder (Request.declared env builder.sigma id)
    | [String "named"; String name; _] ->
      let name = Nametab.global (Libnames.qualid_of_string name) in
      fresh builder (EConstr.fresh_global env builder.sigma name)
    | [String "auxiliary"; Int id; _] -> builder.auxiliary env id
    | [String "app"; Int fn; List args] -> EConstr.mkApp (part fn, parts args)
    | [String "fun"; String name; Int domain; Int body; _] -> binder EConstr.mkLambda name domain body
    | [String "pi"; String name; Int domain; Int body; _] -> binder EConstr.mkProd name domain body
    | [String "fix"; String name; Int typ; Int body; Int decreasing] ->
      let make (name, typ, body) = EConstr.mkFix (([|decreasing|], 0), ([|name|], [|typ|], [|body|])) in
      binder make name typ body
    | [String "let"; String name; Int typ; Int value; Int body] ->
      define builder env name typ value (fun env -> build builder env body)
    | [String "match"; Int motive; Int subject; List branches] ->
      let motive = part motive and subject = part subject and branches = parts branches in
      case env builder.sigma motive subject branches
    | [String "by"; Int statement; String tactic] ->
      let statement = part statement in
      let hole = fresh builder (Evarutil.new_evar ~typeclass_candidate:false env builder.sigma statement) in
      builder.replays <- (fst (EConstr.destEvar builder.sigma hole), tactic) :: builder.replays;
      hole
    | _ -> raise Json.Malformed

and define builder env name typ value body =
  let typ = build builder env typ in
  let value = build builder env value in
  let name = annotated builder env name typ in
  let inside = EConstr.push_rel (Context.Rel.Declaration.LocalDef (name, value, typ)) env in
  EConstr.mkLetIn (name, value, typ, body inside)

(* The auxiliaries become the outermost [let]s. Their ids are their positions. *)
let proof env sigma reply =
  let auxiliary env id = EConstr.mkRel (Environ.nb_rel env - id) in
  let builder = { reply; auxiliary; sigma; replays = [] } in
  let rec after auxiliaries env =
    match auxiliaries with
    | [] -> build builder env (Json.to_int (field "proof" reply))
    | first :: rest ->
      let node name = Json.to_int (Json.field name first) in
      define builder env (Json.to_string (Json.field "name" first)) (node "type") (node "value") (after rest)
  in
  let term = after (Json.to_list (field "auxiliaries" reply)) env in
  (builder.sigma, term, List.rev builder.replays)

(* The variables that only texts mention, such as those that a script introduces. *)
let with_locals builder env =
  let declare env name typ =
    let name = Id.of_string_soft name in
    let typ = build builder env typ in
    let name = Context.make_annot name (Retyping.relevance_of_type env builder.sigma typ) in
    EConstr.push_named (Context.Named.Declaration.LocalAssum (name, typ)) env
  in
  let add env : Json.t -> _ = function
    | List [String "local"; String name; Int typ; _] -> declare env name typ
    | _ -> env
  in
  Array.fold_left add env builder.reply.nodes

let on_one_line document =
  let lines = String.split_on_char '\n' (Pp.string_of_ppcmds document) in
  String.concat " " (List.map String.trim lines)

let lines ?flags env sigma reply texts =
  let auxiliary _ _ = raise Json.Malformed in
  let builder = { reply; auxiliary; sigma; replays = [] } in
  let env = with_locals builder env in
  let piece : Json.t -> _ = function
    | String words -> words
    | List [Int number; Int precedence] ->
      let term = build builder env number in
      let level = if precedence = 0 then 200 else if precedence < 1024 then 69 else 9 in
      on_one_line (Printer.pr_econstr_n_env ?flags env builder.sigma (LevelLe level) term)
    | _ -> raise Json.Malformed
  in
  List.map (fun pieces -> String.concat "" (List.map piece (Json.to_list pieces))) (Json.to_list texts)
