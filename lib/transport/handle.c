#include "transport/handle.h"

#include "base/error.h"
#include "base/fenv.h"
#include "base/memory.h"

static int call_interrupt(const otreg_transport *transport)
{
    OTR_HOST_FENV;
    return transport->interrupt(transport->interrupt_user);
}

static otreg_status poll_interrupt(otreg_transport *transport)
{
    if (transport->is_polling || !(transport->locked || transport->is_working_copy)) {
        return OTREG_OK;
    }
    transport->is_polling = true;
    int code = transport->interrupt ? call_interrupt(transport) : 0;
    transport->is_polling = false;
    return otr_space_agree(
        &transport->diagram->space,
        code == 0 ? OTREG_OK : OTR_FAIL(OTREG_CANCELLED, "the interrupt callback cancelled it"));
}

otreg_status otr_transport_reach(otreg_transport *transport, otr_stage stage)
{
    OTR_REQUIRE(transport);
    if (transport->stage == OTR_STAGE_WEIGHTS) {
        OTR_TRY(poll_interrupt(transport));
    }
    otr_diagram *diagram = transport->diagram;
    otreg_status (*const compute_next[])(otr_diagram *) = {
        diagram->table->update, diagram->table->integrate, diagram->table->assemble_theta};
    for (; transport->stage < stage && transport->stage < OTR_STAGE_THETA; transport->stage++) {
        OTR_TRY(compute_next[transport->stage](diagram));
        transport->n_diagrams += transport->stage == OTR_STAGE_WEIGHTS;
    }
    return OTREG_OK;
}

otreg_status otr_transport_reach_for(otreg_transport *transport, otr_stage stage, const char *name,
                                     const void *array)
{
    OTR_REQUIRE(transport);
    OTR_TRY(otr_space_check_array(&transport->diagram->space, name, array));
    return otr_transport_reach(transport, stage);
}

void otr_transport_invalidate(otreg_transport *transport)
{
    transport->stage = OTR_STAGE_WEIGHTS;
    transport->revision++;
    free(transport->configuration);
    transport->configuration = NULL;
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
