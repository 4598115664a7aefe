exception Failed of string

type child = { pid : int; input : Unix.file_descr; output : Unix.file_descr }

let running : child option ref = ref None

let command () =
  match Sys.getenv_opt "HCONGR" with None | Some "" -> "hcongr" | Some path -> path

let fail what =
  raise (Failed (Printf.sprintf
    "`%s` %s. Install the hcongr command of this plugin's version, and put it on PATH or its \
     path in $HCONGR." (command ()) what))

let start () =
  let its_input, input = Unix.pipe ~cloexec:true () in
  let output, its_output = Unix.pipe ~cloexec:true () in
  let close_its_ends () = List.iter Unix.close [its_input; its_output] in
  match Unix.create_process (command ()) [|command (); "prover"|] its_input its_output Unix.stderr with
  | pid -> close_its_ends (); { pid; input; output }
  | exception Unix.Unix_error (error, _, _) ->
    close_its_ends ();
    List.iter Unix.close [input; output];
    fail (Printf.sprintf "could not be run (%s)" (Unix.error_message error))

let stop child =
  running := None;
  let attempt action = try action () with Unix.Unix_error _ -> () in
  List.iter (fun pipe -> attempt (fun () -> Unix.close pipe)) [child.input; child.output];
  attempt (fun () -> Unix.kill child.pid Sys.sigkill);
  attempt (fun () -> ignore (Unix.waitpid [] child.pid))

let rec restarting action =
  Control.check_for_interrupt ();
  try action () with Unix.Unix_error (Unix.EINTR, _, _) -> restarting action

(* A write to a dead child must be an error, and not a signal that ends Rocq. *)
let without_sigpipe action =
  if not Sys.unix then action ()
  else
    let before = Sys.signal Sys.sigpipe Sys.Signal_ignore in
    Fun.protect action ~finally:(fun () -> Sys.set_signal Sys.sigpipe before)

let send child body =
  let text = Printf.sprintf "Content-Length: %d\r\n\r\n%s" (String.length body) body in
  let rec from offset =
    let left = String.length text - offset in
    if left > 0 then
      from (offset + restarting (fun () -> Unix.single_write_substring child.input text offset left))
  in
  without_sigpipe (fun () -> from 0)

(* Some editors interrupt by a flag and not by a signal, so the wait has to look up at times. *)
let rec await child =
  match restarting (fun () -> Unix.select [child.output] [] [] 0.05) with
  | [], _, _ -> await child
  | _ -> ()

let receive child =
  let received = Buffer.create 4096 and chunk = Bytes.create 65536 in
  let read_more () =
    await child;
    match restarting (fun () -> Unix.read child.output chunk 0 (Bytes.length chunk)) with
    | 0 -> raise End_of_file
    | count -> Buffer.add_subbytes received chunk 0 count
  in
  let rec header () =
    read_more ();
    let text = Buffer.contents received in
    match String.split_on_char '\n' text with
    | first :: "\r" :: _ :: _ ->
      (try Scanf.sscanf first "Content-Length: %u" (fun length -> (String.length first + 3, length))
       with Scanf.Scan_failure _ | Failure _ -> raise Json.Malformed)
    | ([_] | [_; _]) when String.length text < 100 -> header ()
    | _ -> raise Json.Malformed
  in
  let start, length = header () in
  while Buffer.length received < start + length do read_more () done;
  Json.parse (Buffer.sub received start length)

let exchange child params =
  let open Json in
  send child (print (Object
    ["jsonrpc", String "2.0"; "id", Int 1; "method", String "hcongr/prove"; "params", params]));
  let response = receive child in
  match field "error" response with
  | Null -> field "result" response
  | error -> raise (Failed ("the server answered: " ^ to_string (field "message" error)))

let rec prove make =
  let is_new = Option.is_empty !running in
  let child = match !running with Some child -> child | None -> start () in
  running := Some child;
  try
    let params, rest = make ~is_new in
    (exchange child params, rest)
  with error ->
    let error, info = Exninfo.capture error in
    stop child;
    match error with
    (* It may have died since the last call, so a new one gets a try. *)
    | End_of_file | Unix.Unix_error _ -> if is_new then fail "ended with no answer" else prove make
    | Json.Malformed -> fail "gave an answer that is not hcongr's"
    | _ -> Exninfo.iraise (error, info)
