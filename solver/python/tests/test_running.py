"""Progress, stopping and Ctrl-C. Each search here would take days if nothing ended it."""
import io
import signal
import threading

from support import FIELD, QUICK, PackageTest
from tqdm import tqdm

import cdcp

ENDLESS = {"k": 40, "effort": 1e6, "threads": 1}


class Running(PackageTest):
    def tearDown(self):
        for thread in threading.enumerate():
            if thread.name == "cdcp":
                thread.join(120)
                self.assertFalse(thread.is_alive())

    def test_python_runs_during_a_search_and_can_stop_it(self):
        seen = []
        with self.assertWarnsRegex(cdcp.Note, "cut short"):
            cover = cdcp.solve(FIELD, **ENDLESS, progress=seen.append, stop=lambda: seen)
        self.assertTrue(cover.cut_short)
        self.assertEqual(seen[0].k, 40)
        self.assertLess(seen[0].fraction, 1)

    def test_the_time_limit(self):
        with self.assertWarnsRegex(cdcp.Note, "cut short"):
            self.assertTrue(cdcp.solve(FIELD, **ENDLESS, time_limit=0).cut_short)

    def test_ctrl_c_raises_and_keeps_the_best_so_far(self):
        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        with self.assertRaises(KeyboardInterrupt) as caught:
            cdcp.solve(FIELD, **ENDLESS, progress=lambda _: signal.raise_signal(signal.SIGINT))
        self.assertTrue(caught.exception.cover.cut_short)
        self.assertTrue(cdcp.verify(FIELD, caught.exception.cover))

    def test_an_error_in_a_callback_ends_the_search(self):
        self.assertRaises(ZeroDivisionError, cdcp.solve, FIELD, **ENDLESS, progress=lambda _: 1 / 0)

    def test_a_bar_is_filled(self):
        for total in (None, 7):
            with tqdm(total=total, file=io.StringIO()) as bar:
                cdcp.solve(FIELD, 5, progress=bar, **QUICK)
                self.assertEqual(bar.n, total or 100)
