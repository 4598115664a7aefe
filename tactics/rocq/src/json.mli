(** The part of JSON that [hcongr/prove] uses. Rocq comes with no library for it. *)

type t =
  | Null
  | Bool of bool
  | Int of int
  | String of string
  | List of t list
  | Object of (string * t) list

(** A text is not JSON, or a value has the wrong shape. *)
exception Malformed

val print : t -> string
val parse : string -> t

(** [Null] if the object has no such field. *)
val field : string -> t -> t

val to_int : t -> int
val to_string : t -> string
val to_list : t -> t list
