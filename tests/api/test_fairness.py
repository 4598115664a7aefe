"""The core's turns go round the clients, however many threads each has waiting."""

import threading
import time

from hcongr.runtime.turns import Turns


def test_a_client_with_one_request_does_not_wait_behind_all_of_anothers():
    turns, served, threads = Turns(), [], []

    def work(client):
        turns.take(client, None)
        served.append(client)
        turns.give(client)

    turns.take("busy", None)
    for client in ["busy"] * 5 + ["quiet", "third", "quiet"]:
        threads.append(threading.Thread(target=work, args=(client,)))
        threads[-1].start()
        while sum(map(len, list(turns.waiting.values()))) < len(threads):
            time.sleep(0.001)
    turns.give("busy")
    for thread in threads:
        thread.join()
    assert served == ["quiet", "third", "busy", "quiet", *["busy"] * 4]
