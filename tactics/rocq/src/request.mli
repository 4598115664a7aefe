(** A goal as the params of [hcongr/prove]: a table of nodes, and the declarations that the server
    has not yet seen. *)

type t

(** An empty request about a goal's context. With [unfolds], definitions are sent with their bodies.
    Without, only those that typing may need are. *)
val create : Environ.env -> Evd.evar_map -> unfolds:bool -> t

(** Adds a term, and gives its node. *)
val add : t -> EConstr.t -> Json.t

(** The same for a proof to instantiate. *)
val add_lemma : t -> EConstr.t -> Json.t

(** The fields that hold all that was added. *)
val fields : t -> (string * Json.t) list

(** The number of nodes. *)
val size : t -> int

(** The term that a node stands for. *)
val origin : t -> int -> EConstr.t

(** The term that a declaration stands for, by its id. *)
val declared : Environ.env -> Evd.evar_map -> int -> Evd.evar_map * EConstr.t

(** To be called when a new server starts. *)
val forget_declarations : unit -> unit

val is_proposition : Environ.env -> Evd.evar_map -> EConstr.t -> bool
