#include "transport/handle.h"

#include "base/error.h"

otreg_status otr_transport_reach(otreg_transport *transport, otr_stage stage)
{
    OTR_REQUIRE(transport);
    otr_diagram *diagram = transport->diagram;
    otreg_status (*const leave[])(otr_diagram *) = {
        diagram->table->update, diagram->table->integrate, diagram->table->assemble_theta};
    for (; transport->stage < stage; transport->stage++) {
        OTR_TRY(leave[transport->stage](diagram));
        transport->n_diagrams += transport->stage == OTR_STAGE_WEIGHTS;
    }
    return OTREG_OK;
}

otreg_status otr_transport_check_idle(const otreg_transport *transport)
{
    OTR_REQUIRE(transport);
    if (transport->locked) {
        return OTR_REFUSE(
            "the transport is in use by a solve or a match, and a callback may only read it");
    }
    return OTREG_OK;
}
