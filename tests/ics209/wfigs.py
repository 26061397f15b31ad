from bot.sandbox.wfigs import FeatureService, epoch_ms


class Wfigs:
    """The stand-in, with rows that a test edits as dispatchers and filers would."""

    def __init__(self, now):
        self.rows, self.now = {}, now
        self.service = FeatureService(self.rows.values, now)
        self.faults, self.close = self.service.faults, self.service.close

    def put(self, name, acres=None, **fields):
        index, now = len(self.rows) + 1, epoch_ms(self.now())
        row = self.rows.get(name) or {
            "OBJECTID": index,
            "IrwinID": f"{{ABC-{index}}}",
            "UniqueFireIdentifier": f"2026-MTFNF-{index:06}",
            "IncidentName": name,
            "DispatchCenterID": "MTKIC",
            "GACC": "NRCC",
            "POOState": "US-MT",
            "POOProtectingUnit": "MTFNF",
            "POOProtectingAgency": "USFS",
            "FireDiscoveryDateTime": now,
        }
        size = {"IncidentSize": acres} if acres else {}
        self.rows[name] = row | {"ModifiedOnDateTime_dt": now} | size | fields

    def file(self, name, stage="U", **fields):
        self.put(
            name, ICS209ReportStatus=stage, ICS209ReportDateTime=epoch_ms(self.now()), **fields
        )
