;; Visits a.hcc, waits for its diagnostics, hovers on the `=' in line 3, and prints both as JSON.  -*- lexical-binding: t -*-

(defun wait-for (what find)
  (let ((deadline (+ (float-time) 60)) found)
    (while (not (setq found (funcall find)))
      (when (> (float-time) deadline) (error "No %s" what))
      (accept-process-output nil 0.05))
    found))

(find-file "a.hcc")
;; In batch mode no command loop runs the hook that `eglot-ensure' uses.
(run-hooks 'post-command-hook)
(wait-for "server" #'eglot-current-server)

(defun first-error ()
  (flymake-start)
  (seq-find (lambda (found) (eq (flymake-diagnostic-type found) 'eglot-error))
            (flymake-diagnostics)))

(let ((diagnostic (wait-for "diagnostic" #'first-error)) hover)
  (goto-char (point-min))
  (forward-line 2)
  (search-forward "=")
  (backward-char)
  (eglot-hover-eldoc-function (lambda (text &rest _) (setq hover text)))
  (wait-for "hover" (lambda () hover))
  (princ (json-serialize
          (list :errorLine (line-number-at-pos (flymake-diagnostic-beg diagnostic))
                :hover (substring-no-properties hover)))))
