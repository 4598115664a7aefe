open Names
open Declarations
module Named = Context.Named.Declaration

(* What a declaration stands for. An atom is a closed term that has no node of its own. *)
type meaning = Global of GlobRef.t | Atom of Constr.t

module Sent = Hashtbl.Make (struct
  type t = bool * meaning (* each is sent once with bodies and once without *)

  let equal (unfolds, a) (unfolds', b) =
    unfolds = unfolds' && match a, b with
    | Global a, Global b -> GlobRef.UserOrd.equal a b
    | Atom a, Atom b -> Constr.equal a b
    | _ -> false

  let hash (_, meaning) =
    match meaning with Global name -> GlobRef.UserOrd.hash name | Atom term -> Constr.hash term
end)

(* After an undo, or the end of a section, a name may stand for something else. So each id is kept
   with the environment's own record of what it was given for. *)
let sent : (int * Obj.t) Sent.t = Sent.create 256
let meanings : (int, meaning) Hashtbl.t = Hashtbl.create 256

let forget_declarations () = Sent.reset sent; Hashtbl.reset meanings

let declared env sigma id =
  match Hashtbl.find meanings id with
  | Global name -> EConstr.fresh_global env sigma name
  | Atom term -> (sigma, EConstr.of_constr term)

type t = {
  env : Environ.env;
  sigma : Evd.evar_map;
  unfolds : bool;
  numbers : (Json.t, int) Hashtbl.t; (* of the nodes that can be shared *)
  origins : (int, EConstr.t) Hashtbl.t;
  variables : (Id.t, int) Hashtbl.t; (* the goal's own, without the section's *)
  mutable atoms : (EConstr.t * int) list; (* those that mention the goal's variables or evars *)
  mutable nodes : Json.t list; (* this and the next have the newest first *)
  mutable declarations : Json.t list;
  mutable size : int;
}

let size request = request.size
let origin request node = Hashtbl.find request.origins node
let ints numbers = Json.List (List.map (fun n -> Json.Int n) numbers)

let append request node =
  request.nodes <- node :: request.nodes;
  request.size <- request.size + 1;
  request.size - 1

let node request tag parts =
  let node = Json.List (Json.String tag :: parts) in
  match Hashtbl.find_opt request.numbers node with
  | Some number -> number
  | None ->
    let number = append request node in
    Hashtbl.add request.numbers node number;
    number

let record_of env = function
  | Global (GlobRef.VarRef name) -> Obj.repr (Environ.lookup_named name env)
  | Global (GlobRef.ConstRef name) -> Obj.repr (Environ.lookup_constant name env)
  | Global (GlobRef.IndRef (name, _) | GlobRef.ConstructRef ((name, _), _)) ->
    Obj.repr (Environ.lookup_mind name env)
  | Atom _ -> Obj.repr ()

let full_name env name =
  let within block label =
    ModPath.to_string (MutInd.modpath block) ^ "." ^ Id.to_string label
  in
  let body inductive = snd (Inductive.lookup_mind_specif env inductive) in
  match name with
  | GlobRef.VarRef name -> Id.to_string name
  | GlobRef.ConstRef name -> Constant.to_string name
  | GlobRef.IndRef inductive -> within (fst inductive) (body inductive).mind_typename
  | GlobRef.ConstructRef (inductive, i) ->
    within (fst inductive) (body inductive).mind_consnames.(i - 1)

let is_proposition env sigma typ =
  let sort = Retyping.get_sort_of env sigma typ in
  EConstr.ESorts.is_prop sigma sort || EConstr.ESorts.is_sprop sigma sort

let is_section_variable declaration =
  match Environ.lookup_named (Named.get_id declaration) (Global.env ()) with
  | global ->
    Constr.equal (Named.get_type global) (Named.get_type declaration)
    && Named.is_local_def global = Named.is_local_def declaration
  | exception Not_found -> false

(* A large body is more likely to drown the search than to help it. *)
let is_worth_unfolding env itself body =
  let rec size count term = Constr.fold size (count + 1) term in
  size 0 body <= 1000
  && match Constr.kind itself with
     | Const (name, _) -> Conv_oracle.get_strategy (Environ.oracle env) (EvalConstRef name) <> Opaque
     | _ -> true

(* If [body] is [fun xs => fix f …]: its right-hand side, with [itself xs] for [f], and the
   argument that it recurses on. The others of a mutual block get their constants, if they have any. *)
let unrolled env itself body =
  let binders, inner = Term.decompose_lambda body in
  let count = List.length binders in
  match Constr.kind inner with
  | Fix ((subjects, chosen), ((names, _, bodies) as block)) ->
    let call fn = Constr.mkApp (fn, Termops.rel_vect 0 count) in
    let member i =
      let fix = Constr.mkFix ((subjects, i), block) in
      match Constr.kind itself, Context.binder_name names.(i) with
      | _ when i = chosen -> call itself
      | Const (constant, instance), Name name ->
        let sibling = Constant.change_label constant name in
        let has_it =
          Environ.mem_constant sibling env
          && match (Environ.lookup_constant sibling env).const_body with
             | Def value -> Constr.equal value (Term.compose_lam binders fix)
             | _ -> false
        in
        if has_it then call (Constr.mkConstU (sibling, instance)) else fix
      | _ -> fix
    in
    let members = List.rev (List.init (Array.length bodies) member) in
    Some (Term.compose_lam binders (Vars.substl members bodies.(chosen)), count + subjects.(chosen))
  | _ -> None

(* Where a term stands: in the goal, or in a declaration. *)
type place = { scope : Environ.env; in_goal : bool }

let under name domain place =
  { place with scope = EConstr.push_rel (Context.Rel.Declaration.LocalAssum (name, domain)) place.scope }

let label binder = Json.String (Pp.string_of_ppcmds (Name.print (Context.binder_name binder)))

let rec encode request place term =
  let sigma = request.sigma in
  let part = encode request place in
  let parts terms = ints (List.map part (Array.to_list terms)) in
  let binder tag name domain body =
    let first = part domain in
    let second = encode request (under name domain place) body in
    node request tag [label name; Int first; Int second; Int 0]
  in
  let number =
    match EConstr.kind sigma term with
    | Rel index -> node request "var" [Int (index - 1)]
    | Var name when place.in_goal && Hashtbl.mem request.variables name ->
      Hashtbl.find request.variables name
    | Var _ | Const _ | Ind _ | Construct _ ->
      constant request (global request (fst (EConstr.destRef sigma term)))
    | Sort sort ->
      let open EConstr.ESorts in
      let level =
        if is_prop sigma sort || is_sprop sigma sort then 0 else if is_set sigma sort then 1 else 2
      in
      node request "sort" [Int (node request "level" [Int level])]
    | Cast (term, _, _) -> encode request place term
    | LetIn (_, value, _, body) -> encode request place (EConstr.Vars.subst1 value body)
    | Prod (name, domain, body) -> binder "pi" name domain body
    | Lambda (name, domain, body) -> binder "fun" name domain body
    | App (fn, args) -> node request "app" [Int (part fn); parts args]
    | Proj (projection, _, subject) ->
      part (Retyping.expand_projection place.scope sigma projection subject [])
    | Case (info, instance, params, motive, invert, subject, branches) ->
      let _, (motive, _), _, subject, branches =
        EConstr.expand_case place.scope sigma (info, instance, params, motive, invert, subject, branches)
      in
      node request "match" [Int (part motive); Int (part subject); parts branches]
    | Fix _ | CoFix _ | Evar _ | Meta _ | Int _ | Float _ | String _ | Array _ ->
      lifted request place term
  in
  if place.in_goal && EConstr.Vars.closed0 sigma term then Hashtbl.replace request.origins number term;
  number

and constant request id = node request "const" [Int id; List []]

(* A term with no node of its own becomes a new constant, applied to the bound variables. *)
and lifted request place term =
  let sigma = request.sigma in
  let bound = if EConstr.Vars.closed0 sigma term then [] else EConstr.rel_context place.scope in
  let closed = EConstr.it_mkLambda_or_LetIn term bound in
  let outside = { place with scope = Environ.pop_rel_context (Environ.nb_rel place.scope) place.scope } in
  let mentions_goal () =
    Evarutil.has_undefined_evars sigma closed
    || Id.Set.exists (Hashtbl.mem request.variables) (Termops.collect_vars sigma closed)
  in
  let head =
    if place.in_goal && mentions_goal () then local_atom request outside closed
    else
      let atom = EConstr.to_constr ~abort_on_undefined_evars:false sigma closed in
      constant request (declare request (Atom atom))
  in
  let variables = List.rev (List.mapi (fun i _ -> node request "var" [Int i]) bound) in
  if variables = [] then head else node request "app" [Int head; ints variables]

and local_atom request place term =
  let is_it (other, _) = EConstr.eq_constr_nounivs request.sigma term other in
  match List.find_opt is_it request.atoms with
  | Some (_, number) -> number
  | None ->
    let number = local request place "_" term (Retyping.get_type_of place.scope request.sigma term) in
    request.atoms <- (term, number) :: request.atoms;
    number

and local request place name term typ =
  let number = append request (List [String "local"; String name; Int (encode request place typ); Int 0]) in
  Hashtbl.replace request.origins number term;
  number

and global request name = declare request (Global (Environ.QGlobRef.canonize request.env name))

(* The id of a declaration, which is added to the request unless the server has it. *)
and declare request meaning =
  let section = Environ.named_context_val (Global.env ()) in
  let env = Environ.reset_with_named_context section request.env in
  let record = record_of env meaning in
  match Sent.find_opt sent (request.unfolds, meaning) with
  | Some (id, seen) when seen == record -> id
  | _ ->
    let id = Hashtbl.length meanings in
    Sent.replace sent (request.unfolds, meaning) (id, record);
    Hashtbl.add meanings id meaning;
    let fields = describe request env meaning in
    request.declarations <- Json.Object (("id", Int id) :: fields) :: request.declarations;
    id

and describe request env meaning : (string * Json.t) list =
  let place = { scope = env; in_goal = false } and sigma = request.sigma in
  let name, typ =
    match meaning with
    | Global name ->
      (full_name env name, EConstr.of_constr (fst (Typeops.type_of_global_in_context env name)))
    | Atom term -> ("_", Retyping.get_type_of env sigma (EConstr.of_constr term))
  in
  let described kind more : (string * Json.t) list =
    ("kind", String kind) :: ("name", String name) :: ("type", Int (encode request place typ)) :: more
  in
  let value term = ("value", Json.Int (encode request place (EConstr.of_constr term))) in
  (* Typing often needs the body of a type, and a cast is known by its body. *)
  let defined ?(is_needed = false) itself body =
    let is_needed =
      is_needed || Reductionops.is_arity env sigma typ
      || String.starts_with ~prefix:"Corelib.Init.Logic." name
    in
    let is_wanted = request.unfolds && is_worth_unfolding env itself body in
    if not (is_needed || is_wanted) || is_proposition env sigma typ then described "opaque" []
    else match unrolled env itself body, meaning with
      | Some (body, subject), _ -> described "fixpoint" [value body; "field", Int subject]
      | None, Global _ -> described "definition" [value body]
      | None, Atom _ -> described "opaque" []
  in
  let owner inductive = ("of", Json.Int (global request (GlobRef.IndRef inductive))) in
  match meaning with
  | Atom term -> defined term term
  | Global (GlobRef.VarRef name) ->
    (match Environ.named_body name env with
     | Some body -> defined ~is_needed:true (Constr.mkVar name) body
     | None -> described "opaque" [])
  | Global (GlobRef.ConstRef name) ->
    let constant = Environ.lookup_constant name env in
    let instance = UVars.make_abstract_instance (Declareops.constant_polymorphic_context constant) in
    (match Structures.PrimitiveProjections.find_opt name, constant.const_body with
     | Some projection, _ ->
       described "projection"
         [owner (Projection.Repr.inductive projection); "field", Int (Projection.Repr.arg projection)]
     | None, Def body -> defined (Constr.mkConstU (name, instance)) body
     | None, _ -> described "opaque" [])
  | Global (GlobRef.ConstructRef (inductive, _)) -> described "constructor" [owner inductive]
  | Global (GlobRef.IndRef inductive) ->
    let block, body = Inductive.lookup_mind_specif env inductive in
    let constructor i = global request (GlobRef.ConstructRef (inductive, i + 1)) in
    let is_plain = Array.length block.mind_packets = 1 && block.mind_finite <> CoFinite in
    described (if is_plain then "inductive" else "opaque") [
      "params", Int block.mind_nparams;
      "constructors", ints (List.init (Array.length body.mind_consnames) constructor);
    ]

let add request term = Json.Int (encode request { scope = request.env; in_goal = true } term)

(* A local definition stands for its value, unless it is a proof. A section variable is a constant,
   since other constants may mention it, and has a [local] as well so that the search sees it. *)
let add_variable request declaration =
  let place = { scope = request.env; in_goal = true } in
  let name = Named.get_id declaration and typ = EConstr.of_constr (Named.get_type declaration) in
  let number =
    match Named.get_value declaration with
    | Some value when not (is_proposition request.env request.sigma typ) ->
      encode request place (EConstr.of_constr value)
    | _ -> local request place (Id.to_string name) (EConstr.mkVar name) typ
  in
  if not (is_section_variable declaration) then Hashtbl.add request.variables name number

let add_lemma request term =
  let place = { scope = request.env; in_goal = true } in
  if EConstr.isRef request.sigma term then add request term
  else Json.Int (local request place "_" term (Retyping.get_type_of request.env request.sigma term))

let create env sigma ~unfolds =
  let request = {
    env; sigma; unfolds;
    numbers = Hashtbl.create 256; origins = Hashtbl.create 256; variables = Hashtbl.create 16;
    atoms = []; nodes = []; declarations = []; size = 0;
  } in
  List.iter (add_variable request) (List.rev (Environ.named_context env));
  request

let fields request =
  List.map (fun (name, items) -> (name, Json.List (List.rev items)))
    ["terms", request.nodes; "declarations", request.declarations]
