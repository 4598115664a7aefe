type t =
  | Null
  | Bool of bool
  | Int of int
  | String of string
  | List of t list
  | Object of (string * t) list

exception Malformed

let print value =
  let out = Buffer.create 4096 in
  let char = Buffer.add_char out in
  let sequence opening closing item items =
    char opening;
    List.iteri (fun i x -> if i > 0 then char ','; item x) items;
    char closing
  in
  let escaped c =
    if c < ' ' || c = '"' || c = '\\' then Printf.bprintf out "\\u%04x" (Char.code c) else char c
  in
  let rec add = function
    | Null -> Buffer.add_string out "null"
    | Bool b -> Buffer.add_string out (string_of_bool b)
    | Int n -> Buffer.add_string out (string_of_int n)
    | String s -> char '"'; String.iter escaped s; char '"'
    | List items -> sequence '[' ']' add items
    | Object fields -> sequence '{' '}' (fun (k, v) -> add (String k); char ':'; add v) fields
  in
  add value;
  Buffer.contents out

let parse text =
  let at = ref 0 in
  let take n =
    if !at + n > String.length text then raise Malformed;
    at := !at + n;
    String.sub text (!at - n) n
  in
  let looking_at chars = !at < String.length text && String.contains chars text.[!at] in
  let skip chars = while looking_at chars do incr at done in
  let accept token = skip " \t\r\n"; looking_at token && (incr at; true) in
  let expect token = if not (accept token) then raise Malformed in
  let number digits = match int_of_string_opt digits with Some n -> n | None -> raise Malformed in
  let rec string out =
    match take 1 with
    | "\"" -> Buffer.contents out
    | "\\" ->
      (match take 1 with
       | "u" ->
         let code = number ("0x" ^ take 4) in
         Buffer.add_utf_8_uchar out (if Uchar.is_valid code then Uchar.of_int code else Uchar.rep)
       | "n" -> Buffer.add_char out '\n'
       | "t" | "r" | "b" | "f" -> Buffer.add_char out ' '
       | c -> Buffer.add_string out c);
      string out
    | c -> Buffer.add_string out c; string out
  in
  let sequence closing item =
    let rec more items =
      let items = item () :: items in
      if accept "," then more items else (expect closing; List.rev items)
    in
    if accept closing then [] else more []
  in
  let rec value () =
    if accept "[" then List (sequence "]" value)
    else if accept "{" then Object (sequence "}" member)
    else if accept "\"" then String (string (Buffer.create 16))
    else begin
      let start = !at in
      skip "-0123456789aeflnrstu";
      match String.sub text start (!at - start) with
      | "null" -> Null
      | "true" -> Bool true
      | "false" -> Bool false
      | digits -> Int (number digits)
    end
  and member () =
    expect "\"";
    let key = string (Buffer.create 16) in
    expect ":";
    (key, value ())
  in
  value ()

let field name = function
  | Object fields -> Option.default Null (List.assoc_opt name fields)
  | _ -> raise Malformed

let to_int = function Int n -> n | _ -> raise Malformed
let to_string = function String s -> s | _ -> raise Malformed
let to_list = function List items -> items | _ -> raise Malformed
