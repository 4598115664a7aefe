(** The result of [hcongr/prove], as Rocq terms and text. *)

type t

val create : Request.t -> Json.t -> t
val field : string -> t -> Json.t

(** The proof, not yet checked. It has an evar for each step that Rocq is to replay, and these come
    in order with the tactics that do so. *)
val proof : Environ.env -> Evd.evar_map -> t -> Evd.evar_map * EConstr.t * (Evar.t * string) list

(** Lines of text, with their terms in the user's notation. *)
val lines : ?flags:PrintingFlags.t -> Environ.env -> Evd.evar_map -> t -> Json.t -> string list
