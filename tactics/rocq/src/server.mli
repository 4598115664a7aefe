(** The [hcongr prover] child process. One serves all the calls of a Rocq process. *)

(** There is no answer. The message says why, and what to do. *)
exception Failed of string

(** [prove make] sends the params that [make] gives, and returns the result with the rest of what
    [make] gave. [make] is told if the child is new, and so holds no declarations.

    Any exception, such as an interrupt or a time-out, ends the child. So no call can read the reply
    to an earlier one. *)
val prove : (is_new:bool -> Json.t * 'a) -> Json.t * 'a
